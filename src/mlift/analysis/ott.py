"""Operations to target: the cost of reaching the ground state with 99% probability.

OTT = R × the operations of one run, where R = ⌈ln 0.01 / ln(1 − p)⌉ and at least 1. An instance
with no success is censored: its OTT is only known to lie above a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.analysis.intervals import (
    Estimate,
    bootstrap_interval,
    bootstrap_picks,
    resampled_means,
    share_interval,
)
from mlift.analysis.repeats import Costs, repeats_needed
from mlift.analysis.repeats import instance_costs as instance_costs


class Counts(NamedTuple):
    """The successes and the runs of each instance, and the operations of one run."""

    successes: NDArray[np.int64]
    runs: NDArray[np.int64]
    operations: float


def median_cost(costs: Costs, seed: int) -> Estimate:
    """The median over instances, with a bootstrap interval.

    If the median instance is censored, the value is NaN and `low` is a lower bound.
    """
    at_least, at_most = _resampled_medians(costs, seed)
    return _estimate(np.median(costs.at_most), at_least, at_most)


def speed_up(unlifted: Costs, lifted: Costs, seed: int) -> Estimate:
    """The ratio of two medians over the same instances, which are resampled together."""
    before, after = _resampled_medians(unlifted, seed), _resampled_medians(lifted, seed)
    medians = np.median(unlifted.at_most), np.median(lifted.at_most)
    value = medians[0] / medians[1] if np.isfinite(medians).all() else np.nan
    gain = _estimate(value, before.at_least / after.at_most, before.at_most / after.at_least)
    if not (np.isfinite(gain).all() and gain.low > 0):
        return gain
    # Resampled ratios of medians lean towards the truth, so their percentiles cover it 99% of the
    # time. The same length, centred on the estimate, comes close to 95%.
    factor = float(np.sqrt(gain.high / gain.low))
    return Estimate(gain.value, gain.value / factor, gain.value * factor)


def pooled_cost(successes: NDArray, runs: NDArray, operations: float, seed: int) -> Estimate:
    """The OTT at the mean p of the instances, which the easy ones dominate.

    The interval is the bootstrap's over instances, or Clopper and Pearson's for all runs together
    at an end where that is wider. With no success the value is NaN and `low` is a lower bound.
    """
    chances = _resampled_chances(successes, runs, seed)
    _, least, most = bootstrap_interval(chances[0], chances[1:], len(runs))
    exact = share_interval(successes.sum(), runs.sum())
    ends = [chances[0], max(most, exact.high), min(least, exact.low)]
    value, low, high = map(float, repeats_needed(ends) * operations)
    return Estimate(value if np.isfinite(value) else np.nan, low, high)


def pooled_speed_up(unlifted: Counts, lifted: Counts, seed: int) -> Estimate:
    """The ratio of two pooled costs over the same instances, which are resampled together."""
    before, after = _resampled_costs(unlifted, seed), _resampled_costs(lifted, seed)
    if np.isfinite([before, after]).all():
        return bootstrap_interval(before[0] / after[0], before[1:] / after[1:], len(lifted.runs))
    top, bottom = pooled_cost(*unlifted, seed), pooled_cost(*lifted, seed)
    return Estimate(top.value / bottom.value, top.low / bottom.high, top.high / bottom.low)


def resampled_best(counts: dict[int, Counts], seed: int) -> NDArray[np.float64]:
    """The key of least pooled cost, in the data and then in each resample, or NaN if censored."""
    costs = np.array([_resampled_costs(one, seed) for one in counts.values()])
    best = np.array(list(counts))[costs.argmin(axis=0)]
    return np.where(np.isfinite(costs.min(axis=0)), best, np.nan)


def _resampled_costs(counts: Counts, seed: int) -> NDArray[np.float64]:
    chances = _resampled_chances(counts.successes, counts.runs, seed)
    return repeats_needed(chances) * counts.operations


def _resampled_chances(successes: NDArray, runs: NDArray, seed: int) -> NDArray[np.float64]:
    return resampled_means((successes / runs)[:, None], seed)[:, 0]


def _resampled_medians(costs: Costs, seed: int) -> Costs:
    picks = bootstrap_picks(len(costs.at_least), seed)
    return Costs(*(np.median(bound[picks], axis=1) for bound in costs))


def _estimate(value: float, lower_draws: NDArray, upper_draws: NDArray) -> Estimate:
    return Estimate(
        float(value) if np.isfinite(value) else np.nan,
        float(np.quantile(lower_draws, 0.025, method="lower")),
        float(np.quantile(upper_draws, 0.975, method="higher")),
    )
