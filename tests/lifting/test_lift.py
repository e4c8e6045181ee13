import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mlift
from mlift.lifting.lift import SAMPLERS, WIRINGS
from mlift.problems.generators import random_regular


@given(
    size=st.integers(2, 8),
    edges=st.integers(0, 20),
    blocks=st.integers(1, 5),
    block_size=st.integers(1, 2),
    width=st.sampled_from([1e-3, 0.4, 1, 50]),
    drift=st.sampled_from([-1, 0, 0.5, 1.5]),
    wiring=st.sampled_from(WIRINGS),
    sampler=st.sampled_from(list(SAMPLERS)),
    seed=st.integers(0, 999),
)
def test_every_spin_keeps_its_neighbourhood(size, edges, blocks, block_size, seed, **options):
    problem = oracle.random_problem(size, edges, [-2, 1, 0.5], seed)
    base = np.zeros((size, size))
    base[tuple(problem.edges.T)] = base[tuple(problem.edges.T[::-1])] = problem.couplings
    layers = blocks * block_size
    lift = mlift.lift(problem, layers, block_size=block_size, seed=seed, **options)
    matrix = lift.to_sparse().toarray()
    if options["wiring"] in ("symmetric", "undirected"):
        assert (matrix == matrix.T).all()
    by_layer = matrix.reshape(layers, size, layers, size)
    assert (by_layer.sum(axis=2) == base).all()  # each spin reads each neighbour in some layer
    assert (by_layer.sum(axis=0) == base[:, None]).all()  # and is read by it in some layer
    if options["wiring"] != "undirected":
        assert np.count_nonzero(matrix) == layers * np.count_nonzero(base)


@given(st.integers(2, 5), st.integers(0, 99))
def test_the_undirected_wiring_makes_each_directed_link_mutual(layers, seed):
    problem, expected = random_regular(8, 3, seed), np.zeros((8 * layers, 8 * layers))
    _, readers, sources, edges = problem.adjacency
    for edge, permutation in enumerate(mlift.lift(problem, layers, seed=seed).permutations):
        for layer, other in enumerate(permutation):
            a, b = 8 * layer + readers[edge], 8 * other + sources[edge]
            expected[[a, b], [b, a]] += problem.couplings[edges[edge]] / 2
    lift = mlift.lift(problem, layers, wiring="undirected", seed=seed)
    assert (lift.to_sparse().toarray() == expected).all()


@pytest.mark.parametrize(("wiring", "shift"), [("directed", 2), ("composed", 0), ("symmetric", 0)])
def test_only_the_directed_wiring_keeps_the_drift(wiring, shift):
    lift = mlift.lift(random_regular(400, 3, 0), 16, width=0.6, drift=2, wiring=wiring, seed=0)
    shifts = (lift.permutations - np.arange(16) + 8) % 16 - 8
    assert shifts.mean() == pytest.approx(shift, abs=0.05)


def test_a_drawn_seed_is_reported_and_repeats_the_lift():
    problem = random_regular(20, 3, 0)
    first = mlift.lift(problem, 6, kernel="uniform")
    again = mlift.lift(problem, 6, kernel="uniform", seed=first.seed)
    assert (first.permutations == again.permutations).all()


def test_a_user_kernel_decides_the_wiring():
    lift = mlift.lift(random_regular(10, 3, 0), 3, kernel=[[0, 0, 7], [1, 0, 0], [0, 2, 0]])
    assert (lift.permutations == [2, 0, 1]).all()


def test_an_oversized_lift_is_refused_before_it_is_drawn():
    with pytest.raises(mlift.InputError, match="limit"):
        mlift.lift(mlift.Ising(10**6, [], []), 1000)
