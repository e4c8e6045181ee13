"""Estimates with 95% intervals. The independent units, usually instances, are the first axis."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import bdtr, betaincinv, ndtr, stdtrit

RESAMPLES = 4000
# No resampled mean leaves the range of the units. With n of them that misses the truth in one case
# of 2^(n − 1), which for fewer than these is more than the 5% that an interval allows.
LEAST_UNITS_TO_RESAMPLE = 6


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def student_interval(value: float, standard_error: float, units: int) -> Estimate:
    margin = float(stdtrit(units - 1, 0.975) * standard_error)
    return Estimate(float(value), float(value) - margin, float(value) + margin)


def mean_interval(samples: ArrayLike) -> Estimate:
    values = np.asarray(samples, dtype=np.float64)
    return student_interval(values.mean(), values.std(ddof=1) / np.sqrt(len(values)), len(values))


def jackknife_interval(samples: NDArray, of_means: Callable[[NDArray], float]) -> Estimate:
    """A smooth function of the column means, with Student's interval on its jackknife error."""
    units = len(samples)
    left_out = [of_means(means) for means in (samples.sum(axis=0) - samples) / (units - 1)]
    error = np.sqrt((units - 1) * np.var(left_out))
    return student_interval(of_means(samples.mean(axis=0)), error, units)


def exponential(estimate: Estimate) -> Estimate:
    with np.errstate(over="ignore"):
        return Estimate(*map(float, np.exp(estimate)))


def geometric_mean_interval(samples: NDArray) -> Estimate:
    return exponential(mean_interval(np.log(samples)))


def positive_mean_interval(samples: NDArray) -> Estimate:
    """For a skewed, positive quantity: the interval is symmetric in its logarithm."""
    mean, _, high = mean_interval(samples)
    factor = np.exp(high / mean - 1) if mean > 0 else 1.0
    return Estimate(mean, float(mean / factor), float(mean * factor))


def ratio_interval(numerators: NDArray, denominators: NDArray) -> Estimate:
    """The ratio of two positive means over the same units."""
    samples = np.column_stack([numerators, denominators])
    with np.errstate(divide="ignore", invalid="ignore"):
        return exponential(jackknife_interval(samples, lambda means: np.log(means[0] / means[1])))


def difference_of_independent(
    first: Estimate, units: int, second: Estimate, other_units: int
) -> Estimate:
    """Of two of Student's intervals, from different units. The smaller sample sets the degrees of
    freedom, which errs on the wide side."""
    errors = [
        (one.high - one.value) / stdtrit(count - 1, 0.975)
        for one, count in [(first, units), (second, other_units)]
    ]
    return student_interval(first.value - second.value, np.hypot(*errors), min(units, other_units))


def median_interval(samples: ArrayLike) -> Estimate:
    """Between two order statistics, which holds whatever the samples' law."""
    values = np.sort(np.asarray(samples, dtype=np.float64))
    count = len(values)
    outside = int((bdtr(np.arange(count), count, 0.5) <= 0.025).sum())
    if not outside:
        return Estimate(float(np.median(values)) if count else np.nan, -np.inf, np.inf)
    return Estimate(float(np.median(values)), float(values[outside - 1]), float(values[-outside]))


def share_interval(events: int, trials: int) -> Estimate:
    """Clopper and Pearson's, for independent trials."""
    low = betaincinv(events, trials - events + 1, 0.025) if events else 0.0
    high = betaincinv(events + 1, trials - events, 0.975) if events < trials else 1.0
    return Estimate(events / trials if trials else np.nan, float(low), float(high))


def share_difference_interval(gains: int, losses: int, trials: int) -> Estimate:
    """For paired trials, from those that only one side won. Their errors add in square."""
    won, lost = share_interval(gains, trials), share_interval(losses, trials)
    value = won.value - lost.value
    below = np.hypot(won.value - won.low, lost.high - lost.value)
    return Estimate(
        value, value - below, value + np.hypot(won.high - won.value, lost.value - lost.low)
    )


def bootstrap_picks(units: int, seed: int) -> NDArray[np.int64]:
    """Resamples of the units with replacement, one per row."""
    return np.random.default_rng(seed).integers(units, size=(RESAMPLES, units))


def resampled_means(samples: NDArray[np.float64], seed: int) -> NDArray[np.float64]:
    """The mean over the units of a table, and below it that of each resample."""
    picks = bootstrap_picks(len(samples), seed)
    return np.vstack([samples.mean(axis=0), samples[picks].mean(axis=1)])


def bootstrap_interval(value: float, resampled: NDArray, units: int) -> Estimate:
    """Percentiles, widened for few units as Student's interval is (Hesterberg, 2015)."""
    tail = ndtr(-np.sqrt(units / (units - 1)) * stdtrit(units - 1, 0.975))
    low, high = np.quantile(resampled, [tail, 1 - tail])
    return Estimate(float(value), float(low), float(high))
