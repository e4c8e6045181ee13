"""The algorithmic threshold: fitting τ(ρ) = C / (ρ_alg − ρ)^ν to censored runs.

A run that has not reached ρ after T sweeps is censored: it only says τ(ρ) > T. But that is the same
as saying that its density after T sweeps is below ρ, and this density is always observed. So the
law is fitted in its inverse form, ρ(T) = ρ_alg − (C / T)^(1/ν), where every run counts at every
length and the lucky ones cannot bias it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.analysis.intervals import Estimate, bootstrap_interval, resampled_means

EXPONENTS = np.geomspace(0.5, 50, 600)  # at the top, ρ(T) can no longer be told from a logarithm
_POINTS_IN_A_WINDOW, _STEPS_TO_SEARCH = 12, 2000


class Threshold(NamedTuple):
    density: Estimate
    exponent: Estimate
    log_prefactor: float
    resampled: NDArray[np.float64]  # ρ_alg in each resample; equal seeds pair them up

    def density_after(self, sweeps: float) -> float:
        gap = np.exp((self.log_prefactor - np.log(sweeps)) / self.exponent.value)
        return float(self.density.value - gap)

    def is_constrained(self, ceiling: float) -> bool:
        """Whether the data bound ν on both sides, and keep ρ_alg below a known ceiling."""
        bounded = EXPONENTS[0] < self.exponent.low <= self.exponent.high < EXPONENTS[-1]
        return bool(bounded and self.density.high < ceiling and np.isfinite(self.log_prefactor))


_UNKNOWN = Estimate(np.nan, np.nan, np.nan)
NO_THRESHOLD = Threshold(_UNKNOWN, _UNKNOWN, np.nan, np.full(1, np.nan))


class SharedFit(NamedTuple):
    thresholds: list[Threshold]
    p_value: float  # of the test that one ν is allowed


def fit_threshold(sweeps: NDArray, densities: NDArray[np.float64], seed: int) -> Threshold:
    """Fit τ(ρ) = C / (ρ_alg − ρ)^ν, the paper's Eq. 11 (Section III D), in its inverse form.

    It is least squares on the mean of `densities`, indexed by [instance, length], with a bootstrap
    over instances. For each ν the fit is linear, so ν is simply scanned.
    """
    profile = _Profile(sweeps, resampled_means(densities, seed))
    return profile.threshold(profile.projections.argmax(axis=1), len(densities))


def between_densities(
    sweeps: NDArray, densities: NDArray[np.float64], lowest: float, highest: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]] | None:
    """The part of a curve whose mean lies between two densities, or None if no part does.

    It has a fixed number of lengths, evenly spaced in their logarithm, with each instance's density
    interpolated there. A method that is merely faster thus gives the same densities at shorter
    lengths, and so the same threshold, even where the law is not exact.
    """
    from scipy.interpolate import CubicSpline  # slow to import

    curves = CubicSpline(np.log(sweeps), densities, axis=1)
    times = np.linspace(np.log(sweeps[0]), np.log(sweeps[-1]), _STEPS_TO_SEARCH)
    reached = np.maximum.accumulate(curves(times).mean(axis=0))
    first, last = np.searchsorted(reached, [lowest, highest]).clip(max=len(times) - 1)
    if reached[first] >= reached[last]:
        return None
    times = np.linspace(times[first], times[last], _POINTS_IN_A_WINDOW)
    return np.exp(times), curves(times)


def fit_shared_exponent(curves: list[tuple[NDArray, NDArray]], seed: int) -> SharedFit:
    """One ν for several pairs of sweeps and densities, which come from the same instances.

    Each curve is weighted by the inverse of its mean variance. The test's statistic is how much
    worse the shared fit is than the free ones. Its p-value comes from resampling the instances,
    after shifting each curve onto the shared fit, so it allows for correlations between lengths.
    """
    weights = [1 / max(densities.var(axis=0).mean(), 1e-30) for _, densities in curves]
    means = [resampled_means(densities, seed) for _, densities in curves]

    def fit(data: list[NDArray]) -> tuple[list[_Profile], NDArray, NDArray]:
        profiles = [_Profile(sweeps, rows) for (sweeps, _), rows in zip(curves, data, strict=True)]
        explained = [
            w * p.projections * abs(p.projections) for w, p in zip(weights, profiles, strict=True)
        ]
        together = np.sum(explained, axis=0)
        loss = sum(part.max(axis=1) for part in explained) - together.max(axis=1)
        return profiles, together.argmax(axis=1), loss

    profiles, best, loss = fit(means)
    shifts = [p.fitted(best[0]) - rows[0] for p, rows in zip(profiles, means, strict=True)]
    *_, under_sharing = fit([rows[1:] + shift for rows, shift in zip(means, shifts, strict=True)])
    # Resampled means scatter less than real ones, by the factor that an unbiased variance corrects.
    units = len(curves[0][1])
    as_large = (under_sharing * units / (units - 1) >= loss[0]).sum()
    thresholds = [profile.threshold(best, units) for profile in profiles]
    return SharedFit(thresholds, float((1 + as_large) / (1 + len(under_sharing))))


def sweeps_to_reach(level: float, sweeps: NDArray, means: NDArray[np.float64]) -> NDArray:
    """When each row of mean densities first reaches `level`, interpolated in the logarithm of the
    sweeps. It is infinite if a row never does, and NaN if its shortest run is past it."""
    reached, rows = means >= level, np.arange(len(means))
    after = reached.argmax(axis=1)
    low, high = means[rows, after - 1], means[rows, after]
    with np.errstate(all="ignore"):
        steps = (sweeps[after] / sweeps[after - 1]) ** ((level - low) / (high - low))
    return np.where(reached.any(axis=1), np.where(after, sweeps[after - 1] * steps, np.nan), np.inf)


class _Profile:
    """The linear fit of each row of mean densities, at every ν."""

    def __init__(self, sweeps: NDArray, means: NDArray[np.float64]) -> None:
        self._first, self._levels = sweeps[0], means.mean(axis=1)
        shapes = (sweeps / sweeps[0]) ** (-1 / EXPONENTS[:, None])
        self._offsets = shapes.mean(axis=1)
        centred = shapes - self._offsets[:, None]
        self._norms = np.linalg.norm(centred, axis=1)
        self._directions = centred / self._norms[:, None]
        self.projections = -means @ self._directions.T  # [row, ν]

    def fitted(self, exponent: int) -> NDArray[np.float64]:
        return self._levels[0] - self.projections[0, exponent] * self._directions[exponent]

    def threshold(self, best: NDArray[np.int64], units: int) -> Threshold:
        """`best` is the place of each row's ν. The data come first, and then the resamples."""
        gaps = self.projections[np.arange(len(best)), best] / self._norms[best]
        thresholds, exponents = self._levels + gaps * self._offsets[best], EXPONENTS[best]
        log_gap = np.log(gaps[0]) if gaps[0] > 0 else np.nan
        return Threshold(
            bootstrap_interval(thresholds[0], thresholds[1:], units),
            bootstrap_interval(exponents[0], exponents[1:], units),
            float(np.log(self._first) + exponents[0] * log_gap),
            thresholds[1:],
        )
