"""A family and a mixing kernel for the experiment in loops.yaml."""

import networkx as nx
import numpy as np


def small_world(size, seed, rewired):
    """A ±1 spin glass on a chain of triangles, with a share of its edges moved at random."""
    graph = nx.watts_strogatz_graph(size, 4, rewired, seed=seed)
    signs = np.random.default_rng(seed).choice([-1, 1], graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, signs, strict=True)), "weight")
    return graph


def cauchy(layers, width, drift):
    """The paper's ring with heavy tails, so that a few edges reach far round it."""
    places = np.arange(layers)
    distances = (places - places[:, None] + layers / 2) % layers - layers / 2
    return 1 / (1 + ((distances - drift) / width) ** 2)
