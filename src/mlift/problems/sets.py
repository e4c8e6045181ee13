"""Largest independent sets and cliques."""

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.problems.graph import Graph
from mlift.problems.problem import Problem

MAX_CLIQUE_CANDIDATES = 10_000  # the complement of a graph is dense


class IndependentSet(Problem):
    """The model is the graph, and a state's energy is minus its size."""

    kind = "mis"
    convention = "maximise the number of vertices with value 1, no two of them joined"
    scale = -1.0

    def __init__(self, labels: Sequence[Hashable], graph: Graph) -> None:
        self.labels, self.model = labels, graph

    def values(self, state: NDArray[np.bool_]) -> NDArray[np.int8]:
        return state.astype(np.int8)

    def objective(self, values: NDArray[np.int8]) -> int:
        self.model.check_independent(values == 1)
        return int(np.count_nonzero(values))


class Clique(Problem):
    """The model is the complement graph, over the vertices that could be in a largest clique."""

    kind = "clique"
    convention = "maximise the number of vertices with value 1, every two of them joined"
    scale = -1.0

    def __init__(self, labels: Sequence[Hashable], graph: Graph) -> None:
        self.labels, self._graph = labels, graph
        kept = _core(graph, _greedy_clique_size(graph) - 1)
        self._candidates = np.flatnonzero(kept)
        count = len(self._candidates)
        if count > MAX_CLIQUE_CANDIDATES:
            raise InputError(
                f"{count:,} vertices could be in a largest clique, "
                f"more than the limit of {MAX_CLIQUE_CANDIDATES:,}"
            )
        apart = np.triu(np.ones((count, count), bool), 1)
        apart[tuple((np.cumsum(kept) - 1)[graph.edges[kept[graph.edges].all(axis=1)]].T)] = False
        self.model = Graph(count, np.argwhere(apart))

    def values(self, state: NDArray[np.bool_]) -> NDArray[np.int8]:
        values = np.zeros(self._graph.size, np.int8)
        values[self._candidates] = state
        return values

    def objective(self, values: NDArray[np.int8]) -> int:
        size = int(np.count_nonzero(values))
        if np.count_nonzero(values[self._graph.edges].all(axis=1)) != size * (size - 1) // 2:
            raise RuntimeError("not a clique: two of its vertices are not joined")
        return size


def _greedy_clique_size(graph: Graph) -> int:
    """Grow a clique from each of the best-connected vertices."""
    starts, _, sources, _ = graph.adjacency
    degrees, largest = np.diff(starts), 0
    for vertex in np.argsort(-degrees, kind="stable")[:20]:
        size, common = 1, sources[starts[vertex] : starts[vertex + 1]]
        while len(common):
            vertex, size = common[degrees[common].argmax()], size + 1
            around = sources[starts[vertex] : starts[vertex + 1]]
            common = np.intersect1d(common, around, assume_unique=True)
        largest = max(largest, size)
    return largest


def _core(graph: Graph, degree: int) -> NDArray[np.bool_]:
    """Peel off vertices with fewer neighbours than `degree`. Stopping early only keeps more."""
    kept, edges = np.ones(graph.size, bool), graph.edges
    for _ in range(50):
        remaining = np.bincount(edges.ravel(), minlength=graph.size) >= degree
        if (remaining == kept).all():
            break
        kept, edges = remaining, edges[remaining[edges].all(axis=1)]
    return kept
