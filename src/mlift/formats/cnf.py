"""DIMACS CNF, and WCNF with or without its header."""

import math

import numpy as np
from numpy.typing import NDArray

from mlift.formats import edges, numbers, p_lines
from mlift.formats.text import Text
from mlift.problems.constraints import Satisfiability
from mlift.problems.graph import MAX_EDGES, MAX_VERTICES
from mlift.problems.notes import counted

_MAX_SOFT_WEIGHT = 1e200  # in all; each hard clause weighs as much again


def read_cnf(text: Text, kind: str) -> Satisfiability:
    text, header = p_lines.opened(text, ["cnf"], "p cnf variables clauses", range(4, 5))
    variables, count = _sizes(text, header)
    # SATLIB's files close with a line `%` and a line `0`.
    closing = (n for n, line in text.lines(header.line) if line.strip(' \t,;"') == "%")
    values, lines = numbers.read_stream(text, header.line)
    inside = lines < next(closing, math.inf) if "%" in text.content else slice(None)
    return _formula(text, values[inside], lines[inside], None, variables, count)


def read_wcnf(text: Text, kind: str) -> Satisfiability:
    """Each line is a weight and a clause, which is hard if the weight is `h` or the top one."""
    variables, count, top, after = None, None, math.inf, 0
    text = p_lines.without_comments(text)
    if p_lines.find(text):
        text, header = p_lines.opened(text, ["wcnf"], "p wcnf variables clauses top", range(4, 6))
        (variables, count), after = _sizes(text, header), header.line
        top = numbers.parse_number(text, after, header.cells[4]) if header.cells[4:] else top
        if header.cells[4:] and header.cells[4].isdecimal() and top >= 2**53:
            _refuse_near_top(text, int(header.cells[4]))
    values, lines = numbers.read_stream(text, after, infinite="h")
    first, last = np.diff(lines, prepend=0) != 0, np.diff(lines, append=0) != 0
    if (wrong := np.where(first, last | (values < 0), last != (values == 0))).any():
        cause = "expected a weight ≥ 0 or `h`, then the literals, and a 0 at the end of the line"
        raise text.error(lines[wrong][0], cause)
    weights = np.where(values[first] >= top, np.inf, values[first])
    soft = np.nan_to_num(weights, posinf=0)
    edges.check_total(text, soft, lines[first], _MAX_SOFT_WEIGHT)
    numbers.refuse_rounded(text, soft)
    return _formula(text, values[~first], lines[~first], weights, variables, count)


def _refuse_near_top(text: Text, top: int) -> None:
    for line, weight in numbers.long_integers(text):
        if weight < top and float(weight) == float(top):
            cause = f"a double cannot tell the soft weight {weight} from the top weight {top}"
            raise text.error(line, f"{cause}: write h for the hard clauses, and drop the header")


def _sizes(text: Text, header: numbers.Row) -> tuple[int, int]:
    return (
        numbers.parse_count(text, header.line, header.cells[2], "variables", MAX_VERTICES),
        numbers.parse_count(text, header.line, header.cells[3], "clauses", MAX_EDGES),
    )


def _formula(
    text: Text,
    values: NDArray,
    lines: NDArray,
    weights: NDArray | None,
    variables: int | None,
    count: int | None,
) -> Satisfiability:
    literal = values != 0
    most = MAX_VERTICES if variables is None else variables
    numbered = edges.indices(text, np.abs(values[literal]), lines[literal], 1, most, "variable")
    if len(values) and literal[-1]:
        raise text.error(lines[-1], "the file is cut short: its last clause does not end in 0")
    ends = np.flatnonzero(~literal)
    if count is not None:
        edges.check_count(text, count, lines[ends], "clauses")
    formula = Satisfiability(
        variables=int(numbered.max(initial=-1)) + 1 if variables is None else variables,
        starts=np.concatenate([[0], ends - np.arange(len(ends))]),
        literals=values[literal].astype(np.int64),
        weights=np.ones(len(ends)) if weights is None else weights,
    )
    if formula.tautologies:
        text.note(
            f"dropped {counted(formula.tautologies, 'clause')} that every assignment satisfies"
        )
    return formula
