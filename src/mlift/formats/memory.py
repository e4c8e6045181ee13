"""Problems given as NumPy arrays, SciPy sparse matrices or NetworkX graphs."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import edges
from mlift.problems.terms import Terms


def is_graph(source: Any) -> bool:
    networkx = sys.modules.get("networkx")  # whoever holds a graph has imported it
    return networkx is not None and isinstance(source, networkx.Graph)


def graph_terms(graph: Any) -> Terms:
    """An edge's weight is its attribute `weight`, or 1. Parallel edges of a multigraph add up."""
    numbers = {label: number for number, label in enumerate(graph)}
    listed = list(graph.edges(data="weight", default=1))
    pairs = np.array([(numbers[u], numbers[v]) for u, v, _ in listed], np.int64).reshape(-1, 2)
    terms = Terms(list(graph), pairs, _finite([weight for *_, weight in listed]))
    return terms if graph.is_multigraph() else _distinct(terms)


def matrix_terms(matrix: Any, kind: str) -> Terms:
    """A QUBO is xᵀQx. For other kinds, an edge is in one triangle, or the same in both."""
    sparse = hasattr(matrix, "tocoo")
    array: Any = matrix.tocoo(copy=True) if sparse else _finite(matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise InputError(f"a matrix must be square, not of shape {array.shape}")
    labels: Sequence[Hashable] = range(array.shape[0])
    if hasattr(matrix, "columns"):  # a pandas table
        labels = list(matrix.columns)
        if len(set(labels)) < len(labels) or list(matrix.index) not in (
            labels,
            list(range(len(labels))),
        ):
            raise InputError("a table's rows and columns must have the same, distinct labels")
    if sparse:
        array.sum_duplicates()
        array.eliminate_zeros()
    places = (array.row, array.col) if sparse else np.nonzero(array)
    weights = _finite(array.data) if sparse else array[places]
    terms = Terms(labels, np.column_stack(places).astype(np.int64), weights, qubo_formula="x'Qx")
    return terms if kind == "qubo" else _distinct(terms)


def _distinct(terms: Terms) -> Terms:
    kept, conflict = edges.first_of_each(terms.pairs, terms.weights)
    if conflict:
        first, second = terms.weights[list(conflict)].tolist()
        name = edges.edge_name(terms.labels, terms.pairs[conflict[0]])
        raise InputError(f"{name} has weight {first!r} one way and {second!r} the other")
    return terms._replace(pairs=terms.pairs[kept], weights=terms.weights[kept])


def _finite(values: Any) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"expected a file, a graph or a matrix of real weights: {error}") from None
    if not np.isfinite(array).all():
        raise InputError("weights must be finite numbers")
    return array
