import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlift import InputError, Ising
from mlift.analysis.elimination import exact_ground_state
from mlift.analysis.ground_states import Best, merge
from mlift.problems import generators
from mlift.studies.references import search_reference

PAIR = Ising(2, [(0, 1)], [1])
ALIGNED, OPPOSED = np.array([1, 1], np.int8), np.array([1, -1], np.int8)


@given(st.integers(2, 11), st.integers(0, 40), st.integers(0, 999))
def test_elimination_matches_enumeration(size, edges, seed):
    problem = oracle.random_problem(size, edges, [-2, -0.75, 1, 3.5], seed)
    assert problem.energy(exact_ground_state(problem)) == oracle.lowest_energy(problem)


def test_elimination_confirms_a_planted_lattice_and_declines_a_dense_graph():
    problem, planted = generators.tile_planted(6, seed=0)
    assert problem.energy(exact_ground_state(problem)) == problem.energy(planted)
    assert exact_ground_state(generators.sherrington_kirkpatrick(40, seed=0)) is None


def test_the_reference_search_finds_the_exact_energy():
    problem = generators.random_regular(80, 3, seed=0)
    best = search_reference(problem, seed=0, max_sweeps=4096)
    assert best.energy == problem.energy(exact_ground_state(problem))
    assert best.hits >= 16


def test_lower_states_replace_and_equal_ones_add_their_hits():
    lower = merge(PAIR, Best(1, OPPOSED, 5), Best(-1, ALIGNED, 2))
    assert (lower.energy, lower.hits) == (-1, 2)
    assert merge(PAIR, lower, Best(-1, -ALIGNED, 3)).hits == 5
    assert merge(PAIR, lower, Best(1, OPPOSED, 9)).hits == 2


@pytest.mark.parametrize("known_by", ["exact", "planted"])
def test_beating_a_certain_ground_state_is_an_error(known_by):
    with pytest.raises(InputError, match=f"below the {known_by} ground state"):
        merge(PAIR, Best(1, OPPOSED, 0, known_by), Best(-1, ALIGNED, 1))


def test_an_energy_that_is_not_its_states_is_an_error():
    with pytest.raises(InputError, match="not its own"):
        merge(PAIR, None, Best(-1, OPPOSED, 1))
