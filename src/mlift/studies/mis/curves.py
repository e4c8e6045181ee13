"""Each algorithm's densities against sweeps: its fits, and what a given density costs."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.intervals import Estimate, bootstrap_interval, resampled_means
from mlift.analysis.threshold import (
    LEAST_LENGTHS,
    fit_shared_exponent,
    fit_threshold,
    sweeps_to_reach,
)
from mlift.seeds import derive_seed
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings

ONE_RSB_BOUNDS = {20: 0.194809, 100: 0.067445}  # no independent set of a large graph is denser
SETTINGS = ["layers", "replicas", "lowest_potential", "highest_potential", "width", "gamma"]
_WINDOWS = {
    "all lengths": slice(None),
    "without the shortest": slice(1, None),
    "without the two shortest": slice(2, None),
    "without the longest": slice(-1),
}
# Five layers spend their short runs on coming to agree, so their curves have another shape.
_OWN_EXPONENT = ("lifted_sa", "lifted_sa_synchronised")
_LEVEL_STEP, _LEVELS = 0.001, 5


class Curve:
    def __init__(self, runs: pd.DataFrame, settings: Settings) -> None:
        longest = runs.loc[runs["sweeps"] == runs["sweeps"].max()].iloc[0]
        self.cell = pick(longest, ["algorithm", *SETTINGS, "tuned_at", "edges"])
        table = runs.pivot(index="instance", columns="sweeps", values="density")
        self.sweeps, self.densities = table.columns.to_numpy(), table.to_numpy()
        self.runs = runs.groupby("sweeps")["runs"].sum().to_numpy()
        seed = derive_seed(settings["seed"], "mis", "fits")  # the same resamples for all curves
        self._means = resampled_means(self.densities, seed)
        self.fits = {
            name: fit_threshold(self.sweeps[window], self.densities[:, window], seed)
            for name, window in _WINDOWS.items()
            if len(self.sweeps[window]) >= LEAST_LENGTHS
        }
        self.fit = self.fits["all lengths"]
        self.ceiling = ONE_RSB_BOUNDS.get(settings["degree"], 0.5)
        # The window is a choice, so the reported interval spans those of all windows.
        _, lows, highs = zip(*(fit.density for fit in self.fits.values()), strict=True)
        self.threshold = Estimate(self.fit.density.value, min(lows), max(highs))
        self.constrained = all(fit.is_constrained(self.ceiling) for fit in self.fits.values())
        self.updates_per_sweep = settings["size"] * self.cell["layers"] * self.cell["replicas"]

    def sweeps_to(self, level: float) -> NDArray[np.float64]:
        """For the data, and then for each resample."""
        return sweeps_to_reach(level, self.sweeps, self._means)

    def interval(self, values: NDArray[np.float64]) -> Estimate:
        """Of a quantity that is known for the data and each resample, or else no number."""
        if not np.isfinite(values[0]) or np.isfinite(values).mean() < 0.99:
            return Estimate(np.nan, np.nan, np.nan)
        resampled = values[1:][np.isfinite(values[1:])]
        return bootstrap_interval(values[0], resampled, len(self.densities))


class Curves:
    def __init__(self, runs: pd.DataFrame, settings: Settings) -> None:
        self.of = {n: Curve(runs[runs["algorithm"] == n], settings) for n in settings["algorithms"]}
        sharing = {name: c for name, c in self.of.items() if name not in _OWN_EXPONENT}
        fits, self.sharing_p = fit_shared_exponent(
            [(curve.sweeps, curve.densities) for curve in sharing.values()],
            derive_seed(settings["seed"], "mis", "fits"),
        )
        self.shared = dict(zip(sharing, fits, strict=True))
        top = int(self.of["sa"].densities.mean(axis=0).max() / _LEVEL_STEP)
        self.levels = [round((top - below) * _LEVEL_STEP, 6) for below in range(_LEVELS)][::-1]

    def saving(self, name: str, baseline: str, level: float) -> Row:
        """The baseline's cost of reaching a density over this algorithm's, in both units."""
        curve, other = self.of[name], self.of[baseline]
        with np.errstate(invalid="ignore"):
            own = curve.sweeps_to(level)
            ratios = np.where(np.isfinite(own), other.sweeps_to(level) / own, np.nan)
        per_sweep = other.updates_per_sweep / curve.updates_per_sweep
        return {"sweeps": curve.interval(ratios), "updates": curve.interval(ratios * per_sweep)}


def baseline_of(curve: Curve) -> str:
    return "pt" if curve.cell["replicas"] > 1 else "sa"
