"""The algorithmic threshold: fitting τ(ρ) = C / (ρ_alg − ρ)^ν to censored runs.

A run that has not reached ρ after T sweeps is censored: it only says τ(ρ) > T. But that is the same
as saying that its density after T sweeps is below ρ, and this density is always observed. So the
law is fitted in its inverse form, ρ(T) = ρ_alg − (C / T)^(1/ν), where every run counts at every
length and the lucky ones cannot bias it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.analysis.intervals import Estimate, bootstrap_interval, bootstrap_picks

EXPONENTS = np.geomspace(0.5, 50, 600)  # at the top, ρ(T) can no longer be told from a logarithm
LEAST_LENGTHS = 4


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


def fit_threshold(sweeps: NDArray, densities: NDArray[np.float64], seed: int) -> Threshold:
    """Least squares on the mean of `densities`, indexed by [instance, length], with a bootstrap
    over instances. For each ν the fit is linear, so ν is simply scanned."""
    picks = bootstrap_picks(len(densities), seed)
    means = np.vstack([densities.mean(axis=0), densities[picks].mean(axis=1)])
    shapes = (sweeps / sweeps[0]) ** (-1 / EXPONENTS[:, None])
    centred = shapes - shapes.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(centred, axis=1)
    projections = -means @ (centred / norms[:, None]).T
    best = projections.argmax(axis=1)
    gaps = projections.max(axis=1) / norms[best]  # ρ_alg − ρ at the first length
    thresholds, exponents = means.mean(axis=1) + gaps * shapes.mean(axis=1)[best], EXPONENTS[best]
    log_prefactor = np.log(sweeps[0]) + exponents[0] * np.log(gaps[0]) if gaps[0] > 0 else np.nan
    return Threshold(
        bootstrap_interval(thresholds[0], thresholds[1:], len(densities)),
        bootstrap_interval(exponents[0], exponents[1:], len(densities)),
        float(log_prefactor),
        thresholds[1:],
    )
