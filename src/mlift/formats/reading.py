"""`mlift.read`."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from mlift.errors import InputError, require_choice, require_count
from mlift.formats import (
    arrays,
    cnf,
    coo,
    dimacs,
    edge_list,
    foreign,
    graphs,
    konect,
    layouts,
    markup,
    matrix,
    memory,
    metis,
    models,
    numbers,
    offsets,
    packing,
    qbsolv,
    rudy,
    saved_dict,
    tables,
    uai,
)
from mlift.formats.detection import detect
from mlift.formats.evidence import read_evidence
from mlift.formats.matrix_market import read_matrix_market
from mlift.formats.networkx_list import read_networkx_list
from mlift.formats.text import Text, decode, read_text
from mlift.problems.ising import Ising
from mlift.problems.notes import Notes, counted
from mlift.problems.posing import Posing, pose
from mlift.problems.problem import Problem
from mlift.problems.quadratic import SpinGlass
from mlift.problems.terms import (
    GRAPH_KINDS,
    PAIR_KINDS,
    SET_KINDS,
    UNWEIGHTED_KINDS,
    HigherTerms,
    Terms,
)

KINDS = (*PAIR_KINDS, "sat", "map")
FilePath = str | os.PathLike[str]


class Format(NamedTuple):
    read: Callable[[Text, str], Terms | HigherTerms | Problem]
    kinds: tuple[str, ...]


FORMATS = {
    "rudy": Format(rudy.read_rudy, (*GRAPH_KINDS, "ising")),
    "biqmac": Format(rudy.read_biqmac, ("qubo",)),
    "qoblib": Format(rudy.read_biqmac, ("qubo",)),
    "orlib": Format(rudy.read_or_library, ("qubo",)),
    "qbsolv": Format(qbsolv.read_qbsolv, ("qubo",)),
    "qubist": Format(rudy.read_qubist, ("ising", "qubo")),
    "dict": Format(saved_dict.read_saved_dict, ("ising", "qubo")),
    "coo": Format(coo.read_coo, ("ising", "qubo")),
    "chook": Format(coo.read_chook, ("ising",)),
    "dimacs": Format(dimacs.read_dimacs, GRAPH_KINDS),
    "pace": Format(dimacs.read_pace, GRAPH_KINDS),
    "metis": Format(metis.read_metis, GRAPH_KINDS),
    "snap": Format(edge_list.read_edge_list, GRAPH_KINDS),
    "konect": Format(konect.read_konect, PAIR_KINDS),
    "edges": Format(edge_list.read_edge_list, PAIR_KINDS),
    "networkx": Format(read_networkx_list, PAIR_KINDS),
    "graphml": Format(markup.read_graphml, PAIR_KINDS),
    "gml": Format(markup.read_gml, PAIR_KINDS),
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
    evidence: FilePath | bool | None = None,
    vertex_weights: str | Mapping | None = None,
) -> Problem:
    """Pose a file, a matrix, a NetworkX graph, a dimod model or a dict of terms as a problem.

    With weights w on the pairs (i, j), the problems are:

    - maxcut: maximise the weight of the edges whose ends have unequal values, +1 or −1.
    - ising: minimise H = −Σ w s_i s_j − Σ h s_i over s = ±1. What comes from dimod keeps dimod's
      opposite sign.
    - qubo: minimise Σ w x_i x_j over x = 0 or 1.
    - mis, clique: maximise the number or the weight of the vertices with value 1, of which no two,
      or every two, are joined.
    - sat: minimise the weight of the violated clauses.
    - coloring: minimise the number of edges whose ends share a colour.
    - map: maximise the product of the factors of a graphical model.

    For ising and qubo, a dict may hold terms of any order, with keys such as (), (i,), (i, j) and
    (i, j, k). It stands for +Σ w Π s or Σ w Π x, as does dimod's `BinaryPolynomial`. A variable
    that is repeated in a key follows s² = 1 or x² = x, except that the pair (i, i) is a field.

    Args:
        source: a path, a NumPy array, a SciPy sparse matrix, a pandas table, a NetworkX graph,
            a dimod model or dict, or an `mlift.Ising`. docs/formats.md lists the file formats.
        problem: maxcut, ising, qubo, mis, clique, sat, coloring or map.
        format: a file's format, where neither its content nor its name settles it.
        colors: how many colours a colouring may use.
        maximize: maximise an Ising or QUBO objective instead.
        encoding: a file's code page, if it is not Unicode and holds accented names.
        evidence: a UAI model's evidence file, or False to leave out the one beside it.
        vertex_weights: for mis and clique, the attribute of a graph's vertices that holds their
            weights, or a mapping from each label to its weight.

    Returns:
        The problem. Its `convention` says in words what is optimised, and its `notes` what was
        assumed or set aside on the way.

    Examples:
        >>> problem = mlift.read(nx.path_graph("abc"), "mis")
        >>> list(problem.labels), problem.convention
        (['a', 'b', 'c'], 'maximise the number of vertices with value 1, no two of them joined')
        >>> three_spin = mlift.read({("a", "b", "c"): 2, ("a",): -1, (): 10}, "ising")
        >>> three_spin.objective(np.array([1, 1, -1]))
        7
    """
    require_choice("problem", problem, KINDS)
    if (colors is None) == (problem == "coloring"):
        raise InputError("give --colors with --problem coloring, and with no other problem")
    if colors is not None:
        require_count("colors", colors)
    if maximize and problem in ("sat", "coloring"):
        raise InputError(f"--maximize does not apply to {problem}, which minimises violations")
    if evidence is not None and problem != "map":
        raise InputError("--evidence applies only to --problem map")
    if vertex_weights is not None and problem not in SET_KINDS:
        raise InputError("--vertex-weights applies only to mis and clique")

    posing = Posing(problem, maximize, colors or 0, vertex_weights)
    if isinstance(source, Ising):
        if problem != "ising" or format or encoding:
            raise InputError("an mlift.Ising is an ising problem, and takes only maximize")
        return SpinGlass.of(source, maximize)
    if not isinstance(source, str | os.PathLike):
        if format or encoding or problem not in PAIR_KINDS:
            raise InputError("format, encoding, sat and map apply only to files")
        return _from_memory(source, posing)
    if format is not None:
        require_choice("format", format, FORMATS)
    posed = from_bytes(os.fspath(source), packing.read_bytes(source), posing, format, encoding)
    return _with_evidence(posed, source, evidence) if problem == "map" else posed


def declared_kind(source: Any) -> str | None:
    """The kind of problem that an object of dimod's says that it is."""
    return graphs.declared_kind(source) if graphs.is_graph(source) else models.declared_kind(source)


def _from_memory(source: Any, posing: Posing) -> Problem:
    notes = Notes()
    to_terms: Callable[[Any, str, Notes], Terms | HigherTerms] = memory.matrix_terms
    if graphs.is_graph(source):
        to_terms = graphs.graph_terms
    elif tables.is_table(source):
        to_terms = tables.table_terms
    elif models.is_model(source):
        to_terms = models.model_terms
    else:
        foreign.refuse_object(source, posing.kind)
    return pose(to_terms(source, posing.kind, notes), posing, notes)


def from_bytes(
    name: str, data: bytes, posing: Posing, format: str | None, encoding: str | None
) -> Problem:
    file = packing.unpack(name, data)
    if not arrays.is_array(file):
        foreign.refuse_binary(name, file.data)
        text = decode(name, file, encoding)
        del data, file  # they may take gigabytes
        return _parse(text, posing, format)
    try:
        if posing.kind not in PAIR_KINDS or format not in (None, "matrix"):
            raise InputError(f"it holds a matrix, which is no {format or posing.kind} file")
        problem = _from_memory(arrays.load_matrix(file.data), posing)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    problem.convention = f"matrix file: {problem.convention}"
    return problem


def _parse(text: Text, posing: Posing, given: str | None) -> Problem:
    if given:
        return _read_as(text, given, posing, is_sure=True)
    foreign.refuse_text(text)
    if name := detect(text, posing.kind):
        return _read_as(text, name, posing)
    names = [name for name in layouts.TABLES if posing.kind in FORMATS[name].kinds]
    return layouts.read_table(text, posing.kind, names, partial(_read_as, posing=posing))


def _read_as(text: Text, name: str, posing: Posing, is_sure: bool = False) -> Problem:
    text, kind = replace(text, notes=Notes()), posing.kind
    doubt = "" if is_sure else f" (read as {name}; --format names another)"
    try:
        if kind not in FORMATS[name].kinds:
            kinds = ", ".join(FORMATS[name].kinds)
            raise InputError(f"the {name} format holds problems of kind {kinds}, not {kind}")
        if kind not in (*SET_KINDS, "coloring"):
            numbers.check_thousands_points(text)
        content = FORMATS[name].read(text, kind)
        problem = content if isinstance(content, Problem) else _posed(text, content, posing)
    except InputError as error:
        named = str(error).startswith(text.name)
        raise type(error)(f"{error if named else text.error(None, str(error))}{doubt}") from None
    problem.convention, problem.notes = f"{name} file: {problem.convention}", list(text.notes)
    return problem


def _posed(text: Text, terms: Terms | HigherTerms, posing: Posing) -> Problem:
    constant = terms.constant if isinstance(terms, Terms) else 0.0
    if isinstance(terms, Terms) and not len(terms.pairs):
        text.note("the file has no rows of edges or terms")
    offsets.note_ignored(text, constant)
    if posing.kind not in UNWEIGHTED_KINDS:
        numbers.refuse_rounded(text, np.append(terms.weights, constant))
    elif posing.kind in SET_KINDS and isinstance(terms, Terms) and terms.vertex_weights is not None:
        numbers.refuse_rounded(text, terms.vertex_weights)
    return pose(terms, posing, text.notes)


def _with_evidence(model: Any, path: FilePath, given: FilePath | bool | None) -> Problem:
    found = (
        packing.evidence_beside(path)
        if given is None or isinstance(given, bool)
        else os.fspath(given)
    )
    if found and given is False:
        model.notes.append(f"left out the evidence in {found}, as asked")
    elif found:
        fixed = read_evidence(read_text(found), model.model.domains)
        model.observe(fixed)
        hint = "; --no-evidence leaves it out" * (given is None)
        model.notes.append(f"the evidence in {found} fixes {counted(len(fixed), 'variable')}{hint}")
    return model
