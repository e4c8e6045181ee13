"""Random graphs that are built round a hidden solution, and how close a state has come to it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.problems.graph import Graph


class Blocks(NamedTuple):
    """A stochastic block model: a share of the vertices has each value, and two with the values a
    and b are joined with probability affinities[a, b] / N."""

    shares: NDArray[np.float64]
    affinities: NDArray[np.float64]

    @property
    def signal(self) -> float:
        """Belief propagation finds the hidden values if this is above 1 (Kesten and Stigum)."""
        *_, second, degree = np.sort(np.abs(np.linalg.eigvals(self.affinities * self.shares)))
        return float(second**2 / degree)


class Hidden(NamedTuple):
    graph: Graph
    values: NDArray[np.uint8]


def colouring(colours: int, degree: float) -> Blocks:
    return Blocks(np.full(colours, 1 / colours), (1 - np.eye(colours)) * degree / (1 - 1 / colours))


def independent_set(density: float, degree: float) -> Blocks:
    """The members, of value 1, have the same mean degree as the others, which would else betray
    them."""
    across = degree / (1 - density)
    outside = across * (1 - 2 * density) / (1 - density)
    return Blocks(np.array([1 - density, density]), np.array([[outside, across], [across, 0]]))


def hide(blocks: Blocks, size: int, seed: int) -> Hidden:
    """Each pair of blocks gets its expected number of edges, less the few that fall twice."""
    rng = np.random.default_rng(seed)
    values = np.searchsorted(np.cumsum(blocks.shares), (rng.permutation(size) + 0.5) / size)
    members = [np.flatnonzero(values == value) for value in range(len(blocks.shares))]
    parts = []
    for a, b in zip(*np.triu_indices(len(members)), strict=True):
        pairs = len(members[a]) * len(members[b]) / (2 if a == b else 1)
        count = round(pairs * blocks.affinities[a, b] / size)
        parts.append(np.column_stack([rng.choice(members[end], count) for end in (a, b)]))
    edges = np.concatenate(parts)
    return Hidden(Graph(size, edges[edges[:, 0] != edges[:, 1]]), values.astype(np.uint8))


def colouring_overlap(joint: NDArray[np.float64]) -> float:
    """0 for a guess and 1 for the hidden colouring, under the best renaming of the colours.

    joint[a, b] is the share of vertices that have the hidden value a and are given b.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    right, chance = joint[linear_sum_assignment(joint, maximize=True)].sum(), 1 / len(joint)
    return float((right - chance) / (1 - chance))


def set_overlap(joint: NDArray[np.float64]) -> float:
    """0 for a guess, and 1 if every vertex that is taken is in the hidden set."""
    taken, chance = joint[:, 1].sum(), joint[1].sum()
    return float((joint[1, 1] / taken - chance) / (1 - chance)) if taken else 0.0
