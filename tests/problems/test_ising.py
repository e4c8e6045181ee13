import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlift import InputError, Ising
from mlift.problems import generators


def test_positive_couplings_and_fields_favour_up_spins():
    problem = Ising(2, [(0, 1)], [1.0], [0.5, 0])
    assert problem.energy([[1, 1], [-1, -1], [1, -1]]).tolist() == [-1.5, -0.5, 0.5]


def test_repeated_edges_add_and_zeros_vanish():
    problem = Ising(3, [(0, 1), (1, 0), (1, 2), (2, 1)], [1, 2, 4, -4])
    assert (problem.edges.tolist(), problem.couplings.tolist()) == ([[0, 1]], [3])


@given(st.integers(2, 9), st.integers(0, 30), st.integers(0, 999))
def test_energies_and_flip_costs_match_the_definition(size, edges, seed):
    problem = oracle.random_problem(size, edges, [-2.5, -1, 0.25, 3], seed)
    spins = np.random.default_rng(seed).choice([-1, 1], size)
    flipped = spins * (1 - 2 * np.eye(size, dtype=int))
    assert problem.energy(spins) == oracle.energy(problem, spins)
    assert (problem.flip_costs(spins) == problem.energy(flipped) - problem.energy(spins)).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, [(0, 2)], [1]), "numbered from 0 to 1"),
        ((2, [(1, 1)], [1]), "joined to itself"),
        ((2, [(0, 1)], [np.nan]), "finite"),
        ((2, [(0, 1)], [1, 2]), "expected 1 couplings"),
        ((2, [(0, 0.5)], [1]), "whole numbers"),
        ((2, [], [], [1e308, 1e308]), "add up"),
        ((-1, [], []), "size"),
    ],
)
def test_bad_problems_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Ising(*arguments)


def test_regular_instances_are_regular_and_repeatable():
    problem = generators.random_regular(40, 3, seed=5)
    assert (np.bincount(problem.edges.ravel()) == 3).all()
    assert set(problem.couplings) == {-1, 1}
    assert (problem.edges == generators.random_regular(40, 3, seed=5).edges).all()
    with pytest.raises(InputError, match="must be even"):
        generators.random_regular(41, 3, seed=5)


@pytest.mark.parametrize(
    ("probabilities", "energy"),
    [((1, 0, 0), -5), ((0, 1, 0), -4), ((0, 0, 1), -3), ((0, 0, 0), -2)],
)
def test_each_tile_class_has_its_ground_energy(probabilities, energy):
    problem, planted = generators.tile_planted(4, 1, probabilities)
    assert problem.energy(planted) == oracle.lowest_energy(problem) == 8 * energy


@pytest.mark.parametrize("seed", range(8))
def test_planted_states_are_ground_states(seed):
    problem, planted = generators.tile_planted(4, seed)
    assert len(problem.edges) == 32
    assert problem.energy(planted) == oracle.lowest_energy(problem)


def test_tile_classes_occur_in_their_proportions():
    problem, planted = generators.tile_planted(200, 0)
    expected = -(0.2 * 5 + 0.5 * 4 + 0.1 * 3 + 0.2 * 2) / 2
    assert problem.energy(planted) / problem.size == pytest.approx(expected, abs=0.015)
    assert abs(planted.mean()) < 0.03
