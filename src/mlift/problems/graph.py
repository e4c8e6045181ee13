"""A simple undirected graph."""

from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mlift.errors import InputError, require_count

MAX_VERTICES = 50_000_000
MAX_EDGES = 200_000_000
TOO_PRECISE = "has more digits than a double can hold: scale the weights down, or round them"


class Adjacency(NamedTuple):
    """Both directions of every edge, sorted by the vertex that reads and then by its source."""

    starts: NDArray[np.int64]  # vertex i reads along the directed edges starts[i] to starts[i + 1]
    readers: NDArray[np.int32]
    sources: NDArray[np.int32]
    edges: NDArray[np.int32]  # the undirected edge behind each directed one


class Graph:
    """`edges` holds each edge once, as a sorted pair, in sorted order."""

    resolution = 0.0  # energies closer than this count as equal

    def __init__(self, size: int, edges: ArrayLike) -> None:
        keys = np.sort(edge_keys(size, edges))
        self._set_edges(size, keys[np.diff(keys, prepend=-1) != 0])

    def arrays(self) -> dict[str, Any]:
        """The arguments that build this model again."""
        return {"size": self.size, "edges": self.edges}

    def _set_edges(self, size: int, keys: NDArray[np.int64]) -> None:
        self.size = int(size)
        self.edges = np.column_stack(np.divmod(keys, size)).astype(np.int32)
        self.edges.flags.writeable = False

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.size} vertices, {self.edge_count} edges>"

    @property
    def edge_count(self) -> int:
        return len(self.edges)

    @cached_property
    def adjacency(self) -> Adjacency:
        low, high = self.edges.T
        readers, sources = np.concatenate([high, low]), np.concatenate([low, high])
        # The edges are sorted, so a stable sort by reader also sorts each reader's sources.
        order = stable_order(readers, self.size)
        starts = np.concatenate([[0], np.cumsum(np.bincount(readers, minlength=self.size))])
        edges = np.tile(np.arange(len(low), dtype=np.int32), 2)[order]
        return Adjacency(starts, readers[order], sources[order], edges)

    @cached_property
    def reverses(self) -> NDArray[np.int64]:
        """For each directed edge, the one that runs the other way."""
        return stable_order(self.adjacency.sources, self.size)

    @property
    def degree_bound(self) -> int:
        """No vertex has fewer neighbours. It is exact for a dense graph, and costs nothing else."""
        dense = self.edge_count > 4 * self.size
        return int(np.diff(self.adjacency.starts).min()) if dense else 0

    @property
    def edge_weights(self) -> NDArray[np.float64]:
        return np.ones(len(self.edges))

    @cached_property
    def weights(self) -> NDArray[np.float64]:
        return np.ones(self.size)

    @property
    def floor(self) -> float:
        """No energy is lower."""
        return -float(self.weights.sum())

    def blank(self) -> NDArray:
        """A valid state that takes no search."""
        return np.zeros(self.size, bool)

    def shares(self, state: NDArray) -> NDArray[np.float64]:
        """The energy by variable. Each term is charged to one of its own."""
        return -self.weights * state

    def energy(self, state: Any) -> Any:
        """As a model of its own, a graph asks for a large independent set."""
        self.check_independent(state)
        return -float(np.count_nonzero(state))

    def check_independent(self, chosen: NDArray[np.bool_]) -> None:
        """Raise unless no edge joins two chosen vertices."""
        joined = self.edges[chosen[self.edges[:, 0]] & chosen[self.edges[:, 1]]]
        if len(joined):
            raise RuntimeError(f"not an independent set: it holds the edge {joined[0].tolist()}")


class WeightedGraph(Graph):
    """It asks for a heavy independent set. Every vertex has a weight above 0."""

    def __init__(self, size: int, edges: ArrayLike, weights: ArrayLike) -> None:
        super().__init__(size, edges)
        self.weights = np.array(weights, np.float64)
        if (self.weights != np.rint(self.weights)).any() or self.weights.sum() > 2**52:
            self.resolution = 1e-13 * float(self.weights.sum())

    def arrays(self) -> dict[str, Any]:
        return super().arrays() | {"weights": self.weights}

    def energy(self, state: Any) -> Any:
        self.check_independent(state)
        return -float(self.weights[state].sum())


def stable_order(keys: NDArray, bound: int) -> NDArray[np.int64]:
    """A stable `argsort` of keys from 0 to `bound`. NumPy's is fast only on keys of 16 bits."""
    if bound < 2**16:
        return np.argsort(keys.astype(np.uint16), kind="stable")
    packed = keys.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(keys), dtype=np.uint32)
    packed.sort()
    packed &= 2**32 - 1
    return packed


def renumbered(kept: NDArray[np.bool_]) -> NDArray[np.int64]:
    """The place of each kept vertex among the kept."""
    return np.cumsum(kept) - 1


def edges_among(kept: NDArray[np.bool_], edges: NDArray) -> NDArray[np.int64]:
    return renumbered(kept)[edges[kept[edges].all(axis=1)]]


def weight_of_neighbours(edges: NDArray, weights: NDArray) -> NDArray:
    return np.bincount(edges.ravel(), weights[edges[:, ::-1].ravel()], len(weights))


def edge_keys(size: int, edges: ArrayLike) -> NDArray[np.int64]:
    """Check a list of edges, and give each a number that is the same in both directions."""
    require_count("size", size, minimum=0)
    if size > MAX_VERTICES:
        raise InputError(f"{size:,} vertices are more than the limit of {MAX_VERTICES:,}")
    pairs = np.asarray(edges)
    if pairs.size == 0:
        return np.empty(0, np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of whole numbers")
    if pairs.min() < 0 or pairs.max() >= size:
        raise InputError(f"edges must join vertices numbered from 0 to {size - 1}")
    first, second = pairs.T
    if (loops := first[first == second]).size:
        raise InputError(f"vertex {loops[0]} is joined to itself")
    low, high = np.minimum(first, second), np.maximum(first, second)
    return low.astype(np.int64) * size + high.astype(np.int64)


def refuse_rounding(given: Any, doubles: NDArray[np.float64]) -> None:
    """Past 2⁵³ a double cannot hold every integer, and another weight is another problem."""
    large = np.abs(doubles) >= 2**53
    for number in np.asarray(given, object)[large] if large.any() else ():
        if isinstance(number, Integral) and int(number) != float(number):
            raise InputError(f"the weight {number} {TOO_PRECISE}")
