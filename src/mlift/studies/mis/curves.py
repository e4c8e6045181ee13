"""Each algorithm's densities against sweeps: its fits, and what a given density costs."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.intervals import Estimate, bootstrap_interval, resampled_means
from mlift.analysis.threshold import (
    NO_THRESHOLD,
    Threshold,
    between_densities,
    fit_shared_exponent,
    fit_threshold,
    sweeps_to_reach,
)
from mlift.artifacts.steps import Settings
from mlift.seeds import derive_seed
from mlift.studies.rows import pick

ONE_RSB_BOUNDS = {20: 0.194809, 100: 0.067445}  # no independent set of a large graph is denser
SETTINGS = [
    "layers",
    "replicas",
    "lowest_potential",
    "highest_potential",
    "width",
    "gamma",
    "wiring",
]
# Each window's ends, as shares of the densities that all of `_COMPARED` pass through. The first is
# the main one. Five directed layers level off early, and would leave little of it.
WINDOWS = {
    "common densities": (0, 1),
    "their lower two thirds": (0, 2 / 3),
    "their upper two thirds": (1 / 3, 1),
    "their lower five sixths": (0, 5 / 6),
    "their upper five sixths": (1 / 6, 1),
    "their upper half": (1 / 2, 1),
}
JUDGED = list(WINDOWS)[:3]
MAIN = JUDGED[0]
ONWARDS = "from their lowest on"  # to the end of each curve, so not for comparing two
_COMPARED = ("sa", "rsa", "pt", "lifted_pt", "undirected_sa", "undirected_pt")
# Five layers spend their short runs on coming to agree, so their curves have another shape.
_OWN_EXPONENT = ("lifted_sa", "lifted_sa_synchronised", "undirected_sa")
_LEVEL_STEP, _LEVELS = 0.001, 5


class Window(NamedTuple):
    lowest_density: float
    highest_density: float


class Curve:
    def __init__(self, runs: pd.DataFrame, settings: Settings) -> None:
        longest = runs.loc[runs["sweeps"] == runs["sweeps"].max()].iloc[0]
        self.cell = pick(longest, ["algorithm", *SETTINGS, "tuned_at", "edges"])
        table = runs.pivot(index="instance", columns="sweeps", values="density")
        self.sweeps, self.densities = table.columns.to_numpy(), table.to_numpy()
        self.runs = runs.groupby("sweeps")["runs"].sum().to_numpy()
        self.seed = derive_seed(settings["seed"], "mis", "fits")  # all curves' resamples pair up
        self._means = resampled_means(self.densities, self.seed)
        self.range = Window(self._means[0, 0], self._means[0].max())
        self.ceiling = ONE_RSB_BOUNDS.get(settings["degree"], 0.5)
        updates = settings["size"] * self.cell["layers"] * self.cell["replicas"] * self.sweeps
        neighbours = runs.groupby("sweeps")["neighbours"].mean().to_numpy()
        self.costs = {"sweeps": self.sweeps, "updates": updates, "reads": updates * neighbours}

    def part(self, window: Window) -> tuple[NDArray, NDArray] | None:
        return between_densities(self.sweeps, self.densities, *window)

    def fit(self, window: Window) -> Threshold:
        part = self.part(window)
        return fit_threshold(*part, self.seed) if part else NO_THRESHOLD

    def spans(self, window: Window) -> bool:
        lowest, highest = window
        return bool(self.range.lowest_density <= lowest < highest <= self.range.highest_density)

    def cost_of(self, level: float, unit: str) -> NDArray[np.float64]:
        """Of reaching a density: for the data, and then for each resample."""
        return sweeps_to_reach(level, self.costs[unit], self._means)

    def interval(self, values: NDArray[np.float64]) -> Estimate:
        """Of a quantity that is known for the data and each resample, or else no number."""
        if not np.isfinite(values[0]) or np.isfinite(values).mean() < 0.99:
            return Estimate(np.nan, np.nan, np.nan)
        resampled = values[1:][np.isfinite(values[1:])]
        return bootstrap_interval(values[0], resampled, len(self.densities))


class Curves:
    def __init__(self, runs: pd.DataFrame, settings: Settings) -> None:
        self.of = {n: Curve(runs[runs["algorithm"] == n], settings) for n in settings["algorithms"]}
        starts, ends = zip(*(self.of[name].range for name in _COMPARED), strict=True)
        self.windows = {
            name: Window(*np.interp(shares, [0, 1], [max(starts), min(ends)]))
            for name, shares in WINDOWS.items()
        }
        self.fits = {
            name: {window: curve.fit(ends) for window, ends in self.windows.items()}
            for name, curve in self.of.items()
        }
        self.shared, self.sharing_p = self._share_an_exponent(self.windows[MAIN])
        top = int(self.of["sa"].densities.mean(axis=0).max() / _LEVEL_STEP)
        self.levels = [round((top - below) * _LEVEL_STEP, 6) for below in range(_LEVELS)][::-1]

    def _share_an_exponent(self, window: Window) -> tuple[dict[str, Threshold], float]:
        parts = {
            name: part
            for name, curve in self.of.items()
            if name not in _OWN_EXPONENT and curve.spans(window) and (part := curve.part(window))
        }
        if not parts:
            return {}, np.nan
        fits, p_value = fit_shared_exponent(list(parts.values()), self.of["sa"].seed)
        return dict(zip(parts, fits, strict=True)), p_value

    def gap(self, upper: Threshold, lower: Threshold) -> Estimate:
        value, instances = upper.density.value - lower.density.value, len(self.of["sa"].densities)
        return bootstrap_interval(value, upper.resampled - lower.resampled, instances)

    def saving(self, name: str, level: float, unit: str) -> Estimate:
        """The baseline's cost of reaching a density over this algorithm's."""
        curve = self.of[name]
        own, other = (one.cost_of(level, unit) for one in (curve, self.of[baseline_of(curve)]))
        with np.errstate(invalid="ignore"):
            return curve.interval(np.where(np.isfinite(own), other / own, np.nan))


def baseline_of(curve: Curve) -> str:
    return "pt" if curve.cell["replicas"] > 1 else "sa"
