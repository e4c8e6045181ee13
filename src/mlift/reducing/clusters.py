"""Connected clusters, and variables that can be removed at the same time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.compiling import compiled, inline
from mlift.problems.factors import FactorGraph
from mlift.problems.graph import Graph


def clusters(size: int, links: NDArray, opposed: NDArray | None = None) -> tuple[NDArray, NDArray]:
    """Each vertex's cluster, counted from 0 in the order of their last vertices, and whether an odd
    number of `opposed` links lead from it to that last one."""
    parents, odd = np.arange(size), np.zeros(size, bool)
    opposed = np.zeros(len(links), bool) if opposed is None else opposed
    _join(np.array(links, np.int64), opposed, parents, odd)
    return (np.cumsum(parents == np.arange(size)) - 1)[parents], odd


def components(model: Graph) -> NDArray[np.int64]:
    if not isinstance(model, FactorGraph):
        return clusters(model.size, model.edges)[0]
    firsts = model.members[model.starts[model.factor_of]]
    return clusters(model.size, np.column_stack([firsts, model.members]))[0]


def sorted_by_component(model: Graph, labels: NDArray, states: Sequence[NDArray]) -> list[NDArray]:
    """Deal the states' components out again, so that the first has the best of each."""
    energies = [np.bincount(labels, model.shares(state)) for state in states]
    stacked, everywhere = np.array(states), np.arange(model.size)
    return [stacked[ranks[labels], everywhere] for ranks in np.argsort(energies, 0, kind="stable")]


def disjoint(groups: NDArray, size: int, claimed: int) -> NDArray[np.bool_]:
    """Greedily choose rows of vertices whose first `claimed` are in no row chosen before."""
    chosen = np.zeros(len(groups), bool)
    _choose(np.array(groups, np.int64), claimed, np.zeros(size, bool), chosen)
    return chosen


@inline
def _root(parents: NDArray, odd: NDArray, vertex: int) -> tuple[int, bool]:
    flipped = False
    while parents[vertex] != vertex:
        above = parents[vertex]
        odd[vertex] ^= odd[above]
        parents[vertex] = parents[above]
        flipped ^= odd[vertex]
        vertex = parents[vertex]
    return vertex, flipped


@compiled
def _join(links: NDArray, opposed: NDArray, parents: NDArray, odd: NDArray) -> None:
    for link in range(len(links)):
        first, first_odd = _root(parents, odd, links[link, 0])
        second, second_odd = _root(parents, odd, links[link, 1])
        if first != second:
            parents[min(first, second)] = max(first, second)
            odd[min(first, second)] = first_odd ^ second_odd ^ opposed[link]
    for vertex in range(len(parents) - 1, -1, -1):
        odd[vertex] ^= odd[parents[vertex]]
        parents[vertex] = parents[parents[vertex]]


@compiled
def _choose(groups: NDArray, claimed: int, used: NDArray, chosen: NDArray) -> None:
    for row in range(len(groups)):
        chosen[row] = True
        for place in range(claimed):
            chosen[row] &= not used[groups[row, place]]
        for place in range(groups.shape[1] if chosen[row] else 0):
            used[groups[row, place]] = True
