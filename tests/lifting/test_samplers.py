import itertools
import math

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import linear_sum_assignment

from mlift import InputError
from mlift.lifting import exact, gumbel, mixing

KERNELS = {
    "ring": mixing.ring(5, 0.9, 1.5),
    "blocks": mixing.ring(6, 0.7, 0.5, block_size=2),
    "two windings": mixing.ring(7, 0.3, 1.45),
    "uniform": mixing.uniform(4),
    "with zeros": mixing.from_matrix([[3, 1, 0, 2], [0, 1, 5, 1], [1, 0, 1, 1], [2, 2, 1, 0]]),
}


@pytest.mark.parametrize("sample", [exact.sample, exact.sample_by_subsets, exact.sample_by_band])
@pytest.mark.parametrize("name", KERNELS)
def test_the_exact_sampler_matches_enumeration(name, sample):
    log_q = KERNELS[name]
    layers = range(len(log_q))
    numbers = {p: number for number, p in enumerate(itertools.permutations(layers))}
    law = [math.exp(log_q[layers, p].sum()) for p in numbers]
    draws = sample(log_q, 30_000, np.random.default_rng(1))
    oracle.assert_follows([numbers[tuple(draw)] for draw in draws.tolist()], law)


def test_transfer_matrices_agree_with_subsets_where_the_band_is_narrower_than_the_ring():
    log_q, rng = mixing.ring(18, 0.7, 1.48), np.random.default_rng(2)
    assert exact.find_band(log_q)[1] < 12
    by_band, by_subsets = (
        f(log_q, 20_000, rng) for f in (exact.sample_by_band, exact.sample_by_subsets)
    )
    for statistic in (
        lambda p: log_q[range(18), p].sum(axis=1),
        lambda p: p[:, 0],
        lambda p: p[:, -1],
    ):
        oracle.assert_same_law(statistic(by_band), statistic(by_subsets))


def test_a_long_ring_winds_both_ways_in_proportion():
    # So narrow a ring allows only two permutations: every layer shifts by 1, or every one by 2.
    layers, width, drift = 100, 0.12, 1.5001
    draws = exact.sample(mixing.ring(layers, width, drift), 5000, np.random.default_rng(3))
    shifts = (draws - np.arange(layers)) % layers
    assert (shifts == shifts[:, :1]).all()
    odds = math.exp(layers * (drift - 1.5) / width**2)
    oracle.assert_follows(shifts[:, 0], [0, 1, odds])


def test_the_exact_sampler_refuses_a_wide_ring_of_many_layers():
    with pytest.raises(InputError, match="gumbel"):
        exact.sample(mixing.ring(40, 3.0), 1, np.random.default_rng(0))


@pytest.mark.parametrize("ratio", [0.2, 3, 40])
def test_the_gumbel_sampler_matches_its_closed_form_for_two_layers(ratio):
    draws = gumbel.sample(
        mixing.from_matrix([[ratio, 1], [1, 1]]), 100_000, np.random.default_rng(4)
    )
    identities = int((draws[:, 0] == 0).sum())
    closed_form = ratio * (ratio - 1 - math.log(ratio)) / (ratio - 1) ** 2
    assert stats.binomtest(identities, len(draws), closed_form).pvalue > oracle.SIGNIFICANCE
    assert stats.binomtest(identities, len(draws), ratio / (1 + ratio)).pvalue < 1e-20


@given(st.integers(1, 30), st.integers(0, 999), st.sampled_from(["real", "ties", "forbidden"]))
def test_assignments_are_as_cheap_as_scipys(size, seed, kind):
    rng = np.random.default_rng(seed)
    costs = rng.normal(size=(3, size, size)) * 10.0 ** rng.integers(-2, 4)
    if kind == "ties":
        costs = rng.integers(3, size=costs.shape).astype(float)
    if kind == "forbidden":
        costs[(rng.random(costs.shape) < 0.7) & (np.eye(size)[rng.permutation(size)] == 0)] = np.inf
    for cost, columns in zip(costs, gumbel.cheapest_assignments(costs), strict=True):
        assert sorted(columns) == list(range(size))
        assert cost[range(size), columns].sum() == pytest.approx(
            cost[linear_sum_assignment(cost)].sum()
        )
