"""NetworkX graphs."""

import sys
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from mlift.formats import edges, memory, models
from mlift.problems.notes import Notes, listed
from mlift.problems.terms import Terms


def is_graph(source: Any) -> bool:
    networkx = sys.modules.get("networkx")  # whoever holds a graph has imported it
    return networkx is not None and isinstance(source, networkx.Graph)


def attribute_names(items: Iterable[tuple], numeric: bool = False) -> list[str]:
    """Of vertices or edges, as NetworkX lists them with their data."""
    names = (
        name
        for *_, attributes in items
        for name, value in attributes.items()
        if not numeric or isinstance(value, Real)
    )
    return [name for name in dict.fromkeys(names) if isinstance(name, str)]


def declared_kind(graph: Any) -> str | None:
    """dimod leaves its vartype on the graph and on each vertex. A copy keeps only the second."""
    first: dict = next(iter(graph.nodes.values()), {})
    return models.kind_of_vartype(getattr(graph, "vartype", first.get("vartype")))


def graph_terms(graph: Any, kind: str, notes: Notes, weight: str = "weight") -> Terms:
    """An edge's weight is its attribute `weight`, or 1. Parallel edges of a multigraph add up."""
    on_edges = attribute_names(graph.edges(data=True), numeric=True)
    on_vertices = attribute_names(graph.nodes(data=True), numeric=True)
    from_dimod = declared_kind(graph) or ("bias" in on_vertices and "weight" not in on_edges)
    if from_dimod:
        weight = "bias" if "bias" in on_edges or not on_edges else on_edges[0]

    numbers = {label: number for number, label in enumerate(graph)}
    found = list(graph.edges(data=weight))
    pairs = np.array([(numbers[u], numbers[v]) for u, v, _ in found], np.int64).reshape(-1, 2)
    weights = memory.finite([1 if value is None else value for *_, value in found])
    if bare := sum(value is None for *_, value in found):
        if bare < len(found):
            notes.add(f"{bare:,} of {len(found):,} edges have no {weight!r}, and weigh 1")
    elif found:
        notes.add(f"took the edges' attribute {weight!r} as their weight")
    if unused := [name for name in on_edges if name != weight]:
        notes.add(f"ignored the edges' {listed('attribute', unused)}")
    if graph.is_directed():
        notes.add("ignored the edges' directions")

    of_vertices = {name: dict(graph.nodes(data=name)) for name in on_vertices}
    terms = Terms(list(graph), pairs, weights, attributes=of_vertices)
    if not graph.is_multigraph():
        terms = edges.merged(terms, kind, notes, memory.refuse_conflict)
    elif repeats := len(pairs) - len(edges.first_of_each(pairs, weights)[0]):
        notes.add(f"added up {repeats:,} parallel edges")
    return _with_biases(graph, terms, kind, notes) if from_dimod else terms


def _with_biases(graph: Any, terms: Terms, kind: str, notes: Notes) -> Terms:
    """A graph that dimod made is its model, for the two kinds that can hold one."""
    if kind not in ("ising", "qubo"):
        return terms
    models.check_kind(declared_kind(graph), kind)
    attributes = dict(terms.attributes or {})
    name = "bias" if "bias" in attributes else next(iter(attributes), "bias")
    linear = memory.finite([value or 0 for value in attributes.pop(name, {}).values()])
    loops = np.arange(len(linear)).repeat(2).reshape(-1, 2)
    notes.add(f"took the vertices' attribute {name!r} as linear terms, in dimod's convention")
    if not hasattr(graph, "offset"):
        notes.add("the graph has no offset: a copy of a graph loses it")
    return terms._replace(
        pairs=np.concatenate([terms.pairs, loops]),
        weights=np.concatenate([terms.weights, linear]),
        energy_sign=1,
        constant=float(memory.finite(getattr(graph, "offset", 0))),
        attributes=attributes,
    )
