import itertools

import networkx as nx
import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mlift
from mlift.dynamics.sets.hardcore import HardCore
from mlift.lifting.lift import unlifted
from mlift.problems.graph import WeightedGraph
from mlift.solving.catalogue import method_for
from mlift.solving.method import Ring, unwatched

WEIGHTS = [[1, 2, 3, 7], [0.001, 0.3, 0.31, 40], [-2, 0, 1, 1000], [1e-9, 3e-9]]


def weighted_graph(seed, size):
    graph, rng = nx.gnp_random_graph(size, 0.45, seed=seed), np.random.default_rng(seed)
    nx.set_node_attributes(graph, dict(enumerate(rng.choice(WEIGHTS[seed % 4], size))), "price")
    return graph


def heaviest(graph, kind):
    cliques = nx.enumerate_all_cliques(graph if kind == "clique" else nx.complement(graph))
    return max(sum(graph.nodes[v]["price"] for v in clique) for clique in [[], *cliques])


@settings(max_examples=60)
@given(
    st.integers(0, 999), st.integers(1, 11), st.sampled_from(["mis", "clique"]), st.integers(1, 3)
)
def test_every_lift_reaches_the_enumerated_optimum(seed, size, kind, layers):
    graph = weighted_graph(seed, size)
    problem = mlift.read(graph, kind, vertex_weights="price")
    method = method_for(problem.model, None, 0).on(
        mlift.lift(problem, layers, seed=0), Ring(layers)
    )
    outcome = method.with_own_temperatures(0, unwatched).run(500, seed, 20, unwatched)
    found = problem.objective(problem.values(outcome.best))
    assert found == pytest.approx(heaviest(graph, kind), rel=1e-12, abs=0)
    assert problem.objective_at(outcome.energies.min()) == pytest.approx(found, rel=1e-12, abs=0)


def test_the_gas_follows_the_weighted_law():
    graph = WeightedGraph(5, [(0, 1), (1, 2), (2, 3), (1, 3)], [0.5, 2, 1, 0.7, 1.3])
    gas, samples = HardCore(unlifted(graph), seed=1), []
    for _ in range(5000):
        gas.anneal(np.full(40, 0.9))
        samples.append(gas.occupation()[0])
    states = np.array(list(itertools.product([False, True], repeat=5)))
    free = ~states[:, graph.edges].all(axis=2).any(axis=1)
    oracle.assert_follows(
        oracle.state_numbers(samples), free * np.exp(0.9 * states @ graph.weights)
    )


def test_weights_are_used_when_asked_for_and_noted_when_not():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 1, "b": 5, "c": 1}, "weight")
    plain = mlift.solve(graph, "mis")
    assert plain.objective == 2
    assert "ignored the vertices' attribute 'weight'" in plain.notes[0]
    assert mlift.solve(graph, "mis", vertex_weights="weight", layers=2).objective == 5
    assert mlift.solve(graph, "mis", vertex_weights={"a": 4, "b": 5, "c": 4}).objective == 8


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ("mass", "no numeric attribute 'mass'"),
        ({0: 1}, "vertex 1"),
        ({0: 1, 1: np.nan}, "vertex 1"),
    ],
)
def test_missing_weights_are_refused(weights, message):
    with pytest.raises(mlift.InputError, match=message):
        mlift.read(nx.path_graph(2), "mis", vertex_weights=weights)
