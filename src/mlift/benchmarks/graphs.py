"""The benchmark's instances."""

from pathlib import Path

import networkx as nx
import numpy as np

from mlift.formats.reading import read
from mlift.problems.generators import random_regular
from mlift.problems.ising import Ising

BEST_KNOWN_CUTS = {"G1": 11624, "G11": 564}  # Gset, by Helmberg and Rendl


def weighted(graph: nx.Graph, weights: str, seed: int) -> Ising:
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges)
    rng = np.random.default_rng(seed)
    couplings = {
        "unit": -np.ones(len(edges)),
        "signs": rng.choice([-1.0, 1.0], len(edges)),
        "normal": rng.normal(size=len(edges)),
    }
    return Ising(len(graph), edges, couplings[weights])


def gset(name: str, folder: str | None, seed: int) -> tuple[str, Ising, float | None]:
    """The Gset graph and its best known energy, or else a generated graph of the same kind."""
    if folder:
        problem = read(Path(folder, name), "maxcut", format="rudy")
        return name, problem.model, (BEST_KNOWN_CUTS[name] - problem.offset) / problem.scale
    if name == "G1":
        return "like G1", weighted(nx.gnm_random_graph(800, 19176, seed=seed), "unit", seed), None
    return "like G11", weighted(nx.grid_graph([8, 100], periodic=True), "signs", seed), None


def large_cubic(size: int, seed: int) -> Ising:
    """A ring with a random matching: 3-regular but for a rare double edge, and quick to build."""
    rng, spins = np.random.default_rng(seed), np.arange(size)
    edges = np.vstack(
        [np.column_stack([spins, np.roll(spins, 1)]), rng.permutation(size).reshape(-1, 2)]
    )
    return Ising(size, edges, rng.choice([-1, 1], len(edges)))


def other_kinds(seed: int) -> dict[str, Ising]:
    return {
        "3-regular ±1, N = 400": random_regular(400, 3, seed),
        "3D lattice, real weights, N = 216": weighted(
            nx.grid_graph([6, 6, 6], periodic=True), "normal", seed
        ),
        "scale-free, unit weights, N = 300": weighted(
            nx.barabasi_albert_graph(300, 5, seed=seed), "unit", seed
        ),
    }
