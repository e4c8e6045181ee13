"""`mlift.read`."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from mlift.errors import InputError, require_choice, require_count
from mlift.formats import cnf, coo, dimacs, edge_list, matrix, memory, metis, qbsolv, rudy, uai
from mlift.formats.detection import detect
from mlift.formats.matrix_market import read_matrix_market
from mlift.formats.text import Text, read_text
from mlift.problems.problem import Problem
from mlift.problems.terms import GRAPH_KINDS, PAIR_KINDS, Terms, pose

KINDS = (*PAIR_KINDS, "sat", "map")


class Format(NamedTuple):
    read: Callable[[Text, str], Terms | Problem]
    kinds: tuple[str, ...]


FORMATS = {
    "rudy": Format(rudy.read_rudy, (*GRAPH_KINDS, "ising")),
    "biqmac": Format(rudy.read_biqmac, ("qubo",)),
    "qbsolv": Format(qbsolv.read_qbsolv, ("qubo",)),
    "coo": Format(coo.read_coo, ("ising", "qubo")),
    "chook": Format(coo.read_chook, ("ising",)),
    "dimacs": Format(dimacs.read_dimacs, GRAPH_KINDS),
    "metis": Format(metis.read_metis, GRAPH_KINDS),
    "snap": Format(edge_list.read_edge_list, GRAPH_KINDS),
    "edges": Format(edge_list.read_edge_list, PAIR_KINDS),
    "matrix": Format(matrix.read_matrix, PAIR_KINDS),
    "mtx": Format(read_matrix_market, PAIR_KINDS),
    "cnf": Format(cnf.read_cnf, ("sat",)),
    "wcnf": Format(cnf.read_wcnf, ("sat",)),
    "uai": Format(uai.read_uai, ("map",)),
}


def read(
    source: Any,
    problem: str,
    *,
    format: str | None = None,
    colors: int | None = None,
    maximize: bool = False,
    encoding: str | None = None,
) -> Problem:
    """Pose a file, a NumPy or SciPy matrix, or a NetworkX graph as a problem.

    Args:
        problem: maxcut, ising, qubo, mis, clique, sat, coloring or map.
        format: a file's format, where neither its content nor its name settles it.
        colors: how many colours a colouring may use.
        maximize: maximise an Ising or QUBO objective instead.
        encoding: a file's code page, if it is not Unicode and holds accented names.

    The result's `convention` says in words what is optimised. docs/formats.md has the details.
    """
    require_choice("problem", problem, KINDS)
    if (colors is None) == (problem == "coloring"):
        raise InputError("give --colors with --problem coloring, and with no other problem")
    if colors is not None:
        require_count("colors", colors)
    if maximize and problem in ("sat", "coloring"):
        raise InputError(f"--maximize does not apply to {problem}, which minimises violations")

    if isinstance(source, str | os.PathLike):
        if format is not None:
            require_choice("format", format, FORMATS)
        return parse(read_text(source, encoding), problem, format, maximize, colors or 0)
    if format or encoding or problem not in PAIR_KINDS:
        raise InputError("format, encoding, sat and map apply only to files")
    terms = (
        memory.graph_terms(source)
        if memory.is_graph(source)
        else memory.matrix_terms(source, problem)
    )
    return pose(terms, problem, maximize, colors or 0)


def parse(text: Text, kind: str, given: str | None, maximize: bool, colors: int) -> Problem:
    name = given or detect(text, kind)
    doubt = "" if given else f" (read as {name}; --format names another)"
    try:
        if kind not in FORMATS[name].kinds:
            kinds = ", ".join(FORMATS[name].kinds)
            raise InputError(f"the {name} format holds problems of kind {kinds}, not {kind}")
        content = FORMATS[name].read(text, kind)
        problem = content if isinstance(content, Problem) else pose(content, kind, maximize, colors)
    except InputError as error:
        named = str(error).startswith(text.name)
        raise InputError(f"{error if named else text.error(None, str(error))}{doubt}") from None
    problem.convention = f"{name} file: {problem.convention}"
    return problem
