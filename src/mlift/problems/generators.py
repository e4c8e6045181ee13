"""The random instance families of Leleu et al."""

from typing import NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError, require_count
from mlift.problems.ising import Ising

# The couplings round a tile of class 1 to 4 (Perera et al., 2020). All-up minimises each.
TILE_COUPLINGS = np.array([[-1, 2, 2, 2], [-1, 1, 2, 2], [-1, 1, 1, 2], [-1, 1, 1, 1]])


class Planted(NamedTuple):
    problem: Ising
    ground_state: NDArray[np.int8]


def regular_edges(size: int, degree: int, seed: int) -> NDArray[np.int64]:
    """The sorted edges of a random simple graph whose vertices all have the given degree."""
    require_count("size", size)
    require_count("degree", degree, minimum=0)
    if degree >= size or size * degree % 2:
        raise InputError(
            f"no {degree}-regular graph has {size} vertices: "
            "size × degree must be even, and the degree less than the size"
        )
    graph = nx.random_regular_graph(degree, size, seed=seed)
    return np.array(sorted(sorted(edge) for edge in graph.edges), np.int64).reshape(-1, 2)


def random_regular(size: int, degree: int, seed: int) -> Ising:
    """±1 couplings on a random regular graph."""
    edges = regular_edges(size, degree, seed)
    return Ising(size, edges, np.random.default_rng(seed).choice([-1, 1], len(edges)))


def sherrington_kirkpatrick(size: int, seed: int) -> Ising:
    """±1 couplings between all pairs of spins."""
    require_count("size", size)
    edges = np.column_stack(np.triu_indices(size, 1))
    return Ising(size, edges, np.random.default_rng(seed).choice([-1, 1], len(edges)))


def tile_planted(
    side: int, seed: int, probabilities: tuple[float, float, float] = (0.2, 0.5, 0.1)
) -> Planted:
    """A side × side torus with a known ground state.

    The unit squares whose corner has x + y even cover each edge once. Each is of class 1, 2 or 3
    with the given probabilities, else of class 4, and has its couplings in random order. A random
    gauge then hides the all-up state, which minimises every square and hence their sum.
    """
    require_count("side", side, minimum=4)
    if side % 2:
        raise InputError(f"side must be even, not {side}")
    if not (min(probabilities) >= 0 and sum(probabilities) <= 1 + 1e-12):
        raise InputError(f"tile probabilities must be ≥ 0 and add up to ≤ 1, not {probabilities}")
    rng = np.random.default_rng(seed)
    x, y = np.nonzero(np.indices((side, side)).sum(axis=0) % 2 == 0)
    steps = [(0, 0), (0, 1), (1, 1), (1, 0)]
    corners = np.column_stack([(x + dx) % side * side + (y + dy) % side for dx, dy in steps])
    edges = np.column_stack([corners.ravel(), np.roll(corners, -1, axis=1).ravel()])
    classes = np.searchsorted(np.cumsum(probabilities), rng.random(len(corners)), side="right")
    couplings = rng.permuted(TILE_COUPLINGS[classes], axis=1).ravel()
    gauge = rng.choice(np.array([-1, 1], np.int8), side * side)
    return Planted(Ising(side * side, edges, couplings * gauge[edges].prod(axis=1)), gauge)
