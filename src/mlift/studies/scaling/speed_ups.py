"""A lift's speed-up on independent sets, as a function of the density. It needs no extrapolation.

If the sweeps to reach a density ρ are C/(ρ_alg − ρ)^ν, a lift that raises ρ_alg has a speed-up that
grows without bound. One that only lowers C has a constant speed-up.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mlift.analysis.intervals import Estimate, jackknife_interval
from mlift.studies.mis.curves import Curve

SPAN = 0.002  # of the densities in the test, which end at the highest that both sides reach
_LEVELS = 9


class SpeedUp:
    """Of a lift over its baseline, on the same graphs. All estimates are logarithms."""

    def __init__(self, plain: Curve, lifted: Curve) -> None:
        self._curves, self._samples = (
            (plain, lifted),
            np.hstack([plain.densities, lifted.densities]),
        )
        self.instances = len(self._samples)
        # Both curves must pass through the levels whichever graph the jackknife leaves out.
        left_out = (self._samples.sum(axis=0) - self._samples) / (self.instances - 1)
        parts = np.split(left_out, [len(plain.sweeps)], axis=1)
        self.first = max(part[:, 0].max() for part in parts)
        self.last = min(part.max(axis=1).min() for part in parts)
        lowest = max(self.first, self.last - SPAN) if self.first < self.last else np.nan
        self.levels = np.linspace(lowest, self.last, _LEVELS)

    def at(self, density: float) -> Estimate:
        density = density if self.first <= density <= self.last else np.nan
        return self._estimate(lambda means: np.subtract(*self._costs(means, density)))

    def growth(self, less: Callable[[NDArray], float] = lambda _: 0.0) -> Estimate:
        """From the lowest level to the highest, along a straight line through all of them."""
        return self._estimate(
            lambda means: self._change(np.subtract(*self._costs(means, self.levels))) - less(means)
        )

    def implied(self, threshold: float, rise: float, means: NDArray | None = None) -> NDArray:
        """The speed-up at each level over that at the first, if the baseline has this threshold and
        the lift's is higher by `rise`. Both take the ν that then fits the baseline."""
        means = self._samples.mean(axis=0) if means is None else means
        gaps = threshold - self.levels if self.last < threshold else np.full(_LEVELS, np.nan)
        nearness, costs = -np.log(gaps), self._costs(means, self.levels)[0]
        exponent = np.cov(nearness, costs)[0, 1] / np.var(nearness, ddof=1)
        logs = exponent * np.log1p(rise / gaps)
        return logs - logs[0]

    def implied_growth(self, threshold: float, rise: float, means: NDArray | None = None) -> float:
        return self._change(self.implied(threshold, rise, means))

    def _costs(self, means: NDArray, levels: NDArray | float) -> list[NDArray]:
        parts = np.split(means, [len(self._curves[0].sweeps)])
        return [
            np.interp(levels, np.maximum.accumulate(part), np.log(curve.costs["updates"]))
            for curve, part in zip(self._curves, parts, strict=True)
        ]

    def _estimate(self, of_means: Callable[[NDArray], float]) -> Estimate:
        return jackknife_interval(self._samples, of_means)

    @staticmethod
    def _change(values: NDArray) -> float:
        places = np.linspace(-0.5, 0.5, _LEVELS)
        return float(np.sum(places * values) / np.sum(places**2))
