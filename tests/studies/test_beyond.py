import itertools

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mlift
from mlift.analysis.stable_states import stable_states
from mlift.cavity import ordering
from mlift.cavity.blocks import BlockBeliefs
from mlift.lifting.lift import unlifted
from mlift.problems import hidden
from mlift.problems.generators import random_regular
from mlift.problems.graph import Graph
from mlift.studies.beyond import tuning
from mlift.studies.beyond.families import FAMILIES
from mlift.studies.beyond.recovery import Attempts, Recovery


def all_stable(lift):
    return np.concatenate(list(stable_states(lift)))


@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from(["directed", "symmetric"]))
def test_stable_states_match_enumeration(seed, layers, wiring):
    problem = oracle.random_problem(4, 5, [-2, -1, 1], seed)
    lift = mlift.lift(problem, layers, width=2, wiring=wiring, seed=seed)
    states = oracle.all_states(4 * layers)
    fields = states @ lift.to_sparse().toarray().T + np.tile(problem.fields, layers)
    found = [state.ravel() for part in stable_states(lift) for state in part]
    assert sorted(map(tuple, found)) == sorted(
        map(tuple, states[(states * fields >= 0).all(axis=1)])
    )


def test_copies_multiply_the_stable_states_and_a_lift_keeps_every_one():
    problem = random_regular(12, 3, seed=1)
    own = all_stable(unlifted(problem))[:, 0]
    assert len(all_stable(unlifted(problem, 4))) == len(own) ** 4
    lifted = all_stable(mlift.lift(problem, 4, width=2, seed=1))
    equal = lifted[(lifted == lifted[:, :1]).all(axis=(1, 2)), 0]
    assert sorted(map(tuple, equal)) == sorted(map(tuple, own))


@pytest.mark.parametrize(("family", "threshold"), [("colouring", 16), ("set", 36)])
def test_a_hidden_solution_is_one_and_no_degree_betrays_it(family, threshold):
    blocks = FAMILIES[family].blocks(threshold)
    graph, values = hidden.hide(blocks, 7000, seed=1)
    assert blocks.signal == pytest.approx(1)
    assert blocks.affinities[tuple(values[graph.edges].T)].all()
    degrees = np.bincount(graph.edges.ravel())
    assert np.bincount(values, degrees) / np.bincount(values) == pytest.approx(threshold, rel=0.02)
    truth = np.diag(blocks.shares)
    assert FAMILIES[family].overlap(truth) == pytest.approx(1)
    assert FAMILIES[family].overlap(np.outer(blocks.shares, blocks.shares)) == pytest.approx(0)


def test_beliefs_are_exact_on_a_tree():
    edges, shares = [(0, 1), (1, 2), (1, 3), (3, 4)], np.array([0.5, 0.3, 0.2])
    affinities = np.array([[1.0, 4, 2], [4, 0, 3], [2, 3, 7]])
    bp = BlockBeliefs(Graph(5, edges), hidden.Blocks(shares, affinities), seed=1, initial_noise=0.5)
    for _ in range(6):
        bp.sweep()
    exact = np.zeros((5, 3))
    for x in itertools.product(range(3), repeat=5):
        weight = shares[list(x)].prod() * np.prod([affinities[x[a], x[b]] for a, b in edges])
        exact[range(5), x] += weight
    assert bp.beliefs == pytest.approx(exact / exact.sum(axis=1, keepdims=True))


@pytest.mark.parametrize(("degree", "found"), [(12, False), (22, True)])
def test_bp_finds_a_colouring_only_above_its_threshold(degree, found):
    graph = hidden.hide(hidden.colouring(5, degree), 3000, seed=1)
    attempts = Attempts({"family": "colouring", "method": "bp", "layers": 1}, degree, graph, 1)
    assert attempts.run({"nudge": 1e-3, "restart": 100}, 100).found == found


def test_two_colours_respond_as_spins_do_at_half_their_beta():
    assert ordering.colour_response(0.8, 7, 2) == pytest.approx(ordering.spin_response(0.4, 7))


def test_many_neighbours_order_as_a_gaussian_field_says_and_sets_never_do():
    beta = ordering.ordering_point(lambda beta: ordering.spin_response(beta, 400), 400)
    gaussian = np.random.default_rng(0).normal(size=10**6) * beta * np.sqrt(399)
    assert 2 * np.sqrt(399) * beta * np.mean(np.cosh(gaussian) ** -2) == pytest.approx(1, abs=0.01)
    assert np.isnan(ordering.ordering_point(lambda mu: ordering.set_response(mu, 100), 100))


class Valley:
    """Stands for a graph on which the cost is least at β = 1.6, and out of reach far from it."""

    def run(self, cell, cap):
        cost = 100 * np.exp((np.log(cell["beta"] / 1.6) / 0.06) ** 2 / 2)
        return Recovery(min(cost, cap), cost < cap, 0.0)


@pytest.mark.parametrize("start", [None, {"beta": 1.2167, "pull": 0.0}])
def test_tuning_finds_a_narrow_valley_even_from_a_start_that_fails(start):
    point = {"method": "lift", "betas": [1, 2.4], "pulls": [0.0], "cap": 2000}
    best, edges = tuning._Race(point, [Valley(), Valley()], 1).choose(start)
    assert (best["beta"], edges) == (pytest.approx(1.6, rel=0.02), "")
