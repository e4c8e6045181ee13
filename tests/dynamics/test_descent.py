"""The greedy pass and the descent, against plain versions of both."""

import itertools

import models
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlift.dynamics.descent import descent
from mlift.problems.factors import FactorGraph
from mlift.problems.graph import Graph, stable_order
from mlift.problems.ising import Ising

SEEDS = st.integers(0, 2**32)


def neighbours_of(model, state):
    """The states one move away. A vertex that joins a set evicts its neighbours."""
    for site in range(model.size):
        for value in range(model.domains[site] if isinstance(model, FactorGraph) else 1):
            moved = state.copy()
            moved[site] = -state[site] if isinstance(model, Ising) else value
            if moved.dtype == bool:
                moved[model.edges[(model.edges == site).any(axis=1)]], moved[site] = False, True
            yield moved


@pytest.mark.parametrize("kind", models.KINDS)
@given(seed=SEEDS)
def test_each_sweep_gains_and_the_given_state_is_left_alone(kind, seed):
    rng = np.random.default_rng(seed)
    model = kind(rng)
    start = rng.choice(models.states_of(model))
    kept, states = start.copy(), list(descent(model, seed, start))
    assert np.array_equal([states[0], start], [kept, kept])
    assert all(model.energy(a) > model.energy(b) for a, b in itertools.pairwise(states))


@pytest.mark.parametrize("kind", models.KINDS)
def test_descent_ends_far_below_a_random_state_and_mostly_in_a_local_minimum(kind):
    """A move along a plateau may close a way down before the sweep comes to it."""
    minima = []
    for seed in range(30):
        model = kind(np.random.default_rng(seed))
        *_, last = descent(model, seed)
        energy = model.energy(last)
        assert energy <= np.mean([model.energy(state) for state in models.states_of(model)]) + 1e-9
        minima.append(min(map(model.energy, neighbours_of(model, last))) >= energy - 1e-9)
    assert np.mean(minima) > 0.85


@given(seed=SEEDS)
def test_the_greedy_pass_on_spins_is_the_plain_one(seed):
    graph = nx.gnm_random_graph(30, 60, seed=seed)
    rng, spins = np.random.default_rng(seed), np.zeros(30)
    model = Ising(30, list(graph.edges), rng.normal(size=60), rng.normal(size=30))
    couplings = np.zeros((30, 30))
    couplings[tuple(model.edges.T)] = model.couplings
    for site in sorted(graph, key=graph.degree, reverse=True):
        spins[site] = np.sign((couplings + couplings.T)[site] @ spins + model.fields[site])
    assert np.array_equal(next(descent(model, seed)), spins)


@given(seed=SEEDS)
def test_taking_least_degrees_finds_a_largest_set_in_a_tree(seed):
    tree = nx.random_labeled_tree(60, seed=seed)
    largest = 60 - len(nx.max_weight_matching(tree))
    assert (
        Graph(60, list(tree.edges)).energy(next(descent(Graph(60, list(tree.edges)), 0)))
        == -largest
    )


@pytest.mark.parametrize("bound", [3, 2**16 - 1, 2**16, 2**30])
def test_the_fast_stable_order_is_numpys(bound):
    keys = np.random.default_rng(0).choice([0, 1, bound // 2, bound], 1000)
    assert np.array_equal(stable_order(keys, bound), np.argsort(keys, kind="stable"))
