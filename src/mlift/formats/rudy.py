"""Lists under a header `n m`: m lines `i j weight`, from 1.

They are graphs in rudy's files (Gset, Biq Mac), and one triangle of a symmetric QUBO in those of
Biq Mac, QOBLIB and the OR-Library. D-Wave's Qubist files look the same, but count from 0.
"""

import re

from mlift.formats import edges, numbers
from mlift.formats.text import Text
from mlift.problems.terms import Terms

_OFFSET = re.compile(r"^[ \t]*#\s*ObjectiveOffset[\s:=,;]+(\S+)", re.IGNORECASE | re.MULTILINE)
_OPENING = 10_000  # characters


def read_rudy(text: Text, kind: str, after: int = 0) -> Terms:
    header = numbers.numeric_header(text, "vertices edges", range(2, 4), after)
    size, count = edges.sizes(text, header, 0, 1)
    table = numbers.read_table(text, header.line, "i j weight", last_is_optional=True)
    ends, first = table.values[:, :2], 1
    if len(ends) and ends.min() == 0 and ends.max() < size:
        text.note("the vertices count from 0, where this format usually counts from 1")
        first = 0
    return edges.counted_edges(text, table, first, size, count, kind)


def read_qubist(text: Text, kind: str) -> Terms:
    """The header counts all of a chip's qubits, but only those that are listed are variables."""
    header = numbers.numeric_header(text, "qubits entries", [2])
    size, count = edges.sizes(text, header, 0, 1)
    table = numbers.read_table(text, header.line, "i j weight")
    edges.indices(text, table.values[:, :2], table.lines, 0, size, "qubit")
    edges.check_count(text, count, table.lines, "entries")
    return edges.added(text, edges.terms_by_id(text, table), table.lines)._replace(energy_sign=1)


def read_biqmac(text: Text, kind: str, after: int = 0) -> Terms:
    formula = "x'Qx, in which each off-diagonal entry counts twice,"
    terms = edges.mirrored(read_rudy(text, kind, after), formula)
    if found := find_offset(text):
        line = text.content.count("\n", 0, found.end()) + 1
        terms = terms._replace(constant=numbers.parse_number(text, line, found[1]))
        text.note(f"added the ObjectiveOffset of line {line}, {terms.constant:.15g}")
    return terms


def find_offset(text: Text) -> re.Match | None:
    return _OFFSET.search(text.content[:_OPENING].rpartition("\n")[0])


def read_or_library(text: Text, kind: str) -> Terms:
    header = numbers.numeric_header(text, "problems", [1])
    if (count := numbers.parse_count(text, header.line, header.cells[0], "problems", 10**9)) != 1:
        raise text.error(
            header.line,
            f"this OR-Library file holds {count} problems: copy one, from its line 'n m' to the "
            "next such line, into a file whose name ends in .sparse",
        )
    text.note("the OR-Library's problems are meant for --maximize")
    return read_biqmac(text, kind, header.line)
