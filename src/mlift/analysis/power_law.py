"""Fitting mean(y) = a·x^p, and testing whether that form describes the data."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, stdtrit

from mlift.analysis.intervals import Estimate, bootstrap_picks, exponential, jackknife_interval


class PowerLaw(NamedTuple):
    exponent: Estimate
    prefactor: Estimate
    ks_p: float  # by resampling
    ks_p_textbook: float
    ks_p_in_errors: float
    largest_misfit: float  # relative, between a mean and the law
    misfit: Estimate  # the largest factor between a mean and the law, less 1
    exponential_misfit: float  # the same, for an exponential that falls as far as the law


def fit_power_law(x: NDArray, samples: NDArray[np.float64], seed: int) -> PowerLaw:
    """Least squares on log mean against log x; `samples` is indexed by [instance, x].

    Three Kolmogorov–Smirnov tests compare the misfits of the means with the standard normal law.
    The textbook test divides the misfits of the logarithms by their own scatter, and the second
    divides each misfit by its standard error. Both take p from the tables of the statistic.

    Those tables assume independent misfits and a law that was not fitted, so they seldom reject.
    The third test has the second's statistic, and takes p from resampling the instances, after
    scaling each column so that the fitted law is true.
    """
    from scipy.stats import kstest, kstwo  # slow to import

    design = np.column_stack([np.log(x), np.ones(len(x))])
    solver = np.linalg.pinv(design)

    def fitted(means: NDArray) -> NDArray:
        return np.exp(np.log(means) @ solver.T @ design.T)

    def ks_distance(data: NDArray) -> NDArray:
        means, errors = data.mean(axis=-2), data.std(axis=-2, ddof=1) / np.sqrt(len(samples))
        normal = np.sort(ndtr((means - fitted(means)) / errors), axis=-1)
        midpoints = (np.arange(len(x)) + 0.5) / len(x)
        return np.abs(normal - midpoints).max(axis=-1) + 0.5 / len(x)

    with np.errstate(divide="ignore", invalid="ignore"):  # a mean of zero leaves the fit undefined
        means = samples.mean(axis=0)
        picks = bootstrap_picks(len(samples), seed)
        observed = ks_distance(samples)
        under_the_law = ks_distance((samples * fitted(means) / means)[picks])
        p_value = (1 + (~(under_the_law < observed)).sum()) / (1 + len(picks))
        misfits = np.log(means / fitted(means))
        fall = np.log(fitted(means)[-1] / fitted(means)[0])
        rival = np.exp(fall * (x - x[0]) / (x[-1] - x[0]))
        return PowerLaw(
            jackknife_interval(samples, lambda means: solver[0] @ np.log(means)),
            exponential(jackknife_interval(samples, lambda means: solver[1] @ np.log(means))),
            float(p_value) if np.isfinite(observed) else np.nan,
            float(kstest(misfits / misfits.std(ddof=1), "norm").pvalue),
            float(kstwo.sf(observed, len(x))),
            float(np.abs(means / fitted(means) - 1).max()),
            _largest_misfit(samples, lambda means: np.log(means / fitted(means))),
            float(np.expm1(np.abs(np.log(rival / fitted(rival))).max())),
        )


def _largest_misfit(samples: NDArray, log_misfits: Callable[[NDArray], NDArray]) -> Estimate:
    """Any of the means may be the one that is off, so the lower end is Bonferroni's."""
    units, points = samples.shape
    left_out = log_misfits((samples.sum(axis=0) - samples) / (units - 1))
    errors = np.sqrt((units - 1) * left_out.var(axis=0))
    sizes = np.abs(log_misfits(samples.mean(axis=0)))
    below, above = stdtrit(units - 1, [1 - 0.025 / points, 0.975])
    ends = sizes, (sizes - below * errors).clip(min=0), sizes + above * errors
    return Estimate(*(float(np.expm1(end.max())) for end in ends))
