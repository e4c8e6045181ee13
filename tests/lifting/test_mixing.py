import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlift import InputError
from mlift.lifting import mixing


def test_the_ring_is_the_papers_formula():
    blocks, width, drift = 5, 0.9, 1.5
    delta = [[(b - a + blocks / 2) % blocks - blocks / 2 for b in range(5)] for a in range(5)]
    q = np.exp(-((np.array(delta) - drift) ** 2) / (2 * width**2))
    assert np.exp(mixing.ring(5, width, drift)) == pytest.approx(q / q.sum(axis=1, keepdims=True))


def test_only_the_wrapped_ring_is_periodic_in_the_drift():
    assert mixing.ring(4, 1, 5.5, wrapped=True) == pytest.approx(
        mixing.ring(4, 1, 1.5, wrapped=True)
    )
    assert mixing.ring(4, 1, 5.5) != pytest.approx(mixing.ring(4, 1, 1.5))


@given(st.integers(1, 8), st.integers(1, 3), st.floats(1e-200, 1e200), st.floats(-9, 9))
def test_rings_are_finite_and_doubly_stochastic(blocks, block_size, width, drift):
    log_q = mixing.ring(blocks * block_size, width, drift, block_size)
    assert np.isfinite(log_q).all()
    assert np.exp(log_q).sum(axis=0) == pytest.approx(1)
    assert np.exp(log_q).sum(axis=1) == pytest.approx(1)
    assert (log_q[:block_size] == log_q[0]).all()


def test_sinkhorn_balances_and_keeps_cross_ratios():
    q = np.random.default_rng(0).random((4, 4)) ** 4
    balanced = np.exp(mixing.from_matrix(q))
    assert [*balanced.sum(axis=0), *balanced.sum(axis=1)] == pytest.approx(np.ones(8), abs=1e-10)
    assert np.linalg.matrix_rank(balanced / q, tol=1e-9) == 1


def test_entries_that_no_permutation_can_use_are_dropped():
    triangular = np.triu(np.ones((3, 3)))[:, [1, 2, 0]]
    assert np.exp(mixing.from_matrix(triangular)) == pytest.approx(np.eye(3)[:, [1, 2, 0]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("ring", 4, 0, 0, 1), "width must be greater than 0"),
        (("ring", 5, 1, 0, 2), "block_size 2 does not divide layers 5"),
        (("rign", 4, 1, 0, 1), "kernel must be one of"),
        (("uniform", 4, 1, 0, 1), "only to the ring"),
        (([[1, 1], [0, 0]], 2, None, 0, 1), "rule out every permutation"),
        (([[1, -1], [1, 1]], 2, None, 0, 1), "non-negative"),
        (([[1, 1]], 2, None, 0, 1), "square"),
        (([[1]], 2, None, 0, 1), "block_size=1 need a 2 × 2 kernel"),
        ((np.eye, 2, 1.5, 0, 1), "call your function"),
    ],
)
def test_impossible_kernels_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        mixing.choose(*arguments)
