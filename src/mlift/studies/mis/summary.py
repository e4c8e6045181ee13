"""The data of Figure 5, the table of thresholds, and their claims."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, agrees, all_of, claims_table, exceeds
from mlift.analysis.intervals import Estimate, bootstrap_interval, mean_interval
from mlift.analysis.threshold import LEAST_LENGTHS, Threshold, fit_threshold
from mlift.seeds import derive_seed
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings


class Published(NamedTuple):
    threshold: float
    error: float
    layers: int
    replicas: int


PAPER = {
    "sa": Published(0.0651, 0.0002, 1, 1),
    "rsa": Published(0.0651, 0.0003, 3, 1),
    "pt": Published(0.0654, 0.0001, 1, 30),
    "lifted_sa": Published(0.0654, 0.0001, 5, 1),
    "lifted_pt": Published(0.0657, 0.0001, 3, 12),
}
PAPER_GRAPHS = (5000, 100)
ORDERING = [("pt", "sa"), ("lifted_sa", "sa"), ("lifted_pt", "pt")]
ONE_RSB_BOUNDS = {20: 0.194809, 100: 0.067445}  # no independent set of a large graph is denser
_RESOLUTION = 0.0003  # half the distance between the paper's lowest and highest threshold
_WINDOWS = {
    "all lengths": slice(None),
    "without the shortest": slice(1, None),
    "without the two shortest": slice(2, None),
    "without the longest": slice(-1),
}
_TUNED = ["layers", "replicas", "lowest_potential", "highest_potential", "width", "gamma"]


class Curve:
    """One algorithm's densities against sweeps, and its fits."""

    def __init__(self, runs: pd.DataFrame, settings: Settings) -> None:
        self.cell = {key: runs[key].iloc[0] for key in ["algorithm", *_TUNED]}
        table = runs.pivot(index="instance", columns="sweeps", values="density")
        self.sweeps, self.densities = table.columns.to_numpy(), table.to_numpy()
        seed = derive_seed(settings["seed"], "mis", "fits")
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


def summarise(settings: Settings, runs: pd.DataFrame) -> dict[str, Any]:
    curves = {n: Curve(runs[runs["algorithm"] == n], settings) for n in settings["algorithms"]}
    return {
        "figure5": pd.DataFrame([row for curve in curves.values() for row in _plotted(curve)]),
        "thresholds": pd.DataFrame([row for curve in curves.values() for row in _tabulated(curve)]),
        "claims": claims_table(_claims(curves, (settings["size"], settings["degree"]))),
    }


def _plotted(curve: Curve) -> Iterator[Row]:
    labels = pick(curve.cell, ["algorithm", "layers", "replicas"])

    def cost(sweeps: float) -> Row:
        return {"sweeps": sweeps, "updates": sweeps * curve.updates_per_sweep}

    for sweeps, densities in zip(curve.sweeps, curve.densities.T, strict=True):
        yield labels | {"quantity": "density"} | mean_interval(densities)._asdict() | cost(sweeps)
    for sweeps in np.geomspace(curve.sweeps[0], 30 * curve.sweeps[-1], 40):
        yield labels | {"quantity": "fit", "value": curve.fit.density_after(sweeps)} | cost(sweeps)
    if curve.fit.is_constrained(curve.ceiling):
        yield labels | {"quantity": "band"} | curve.fit.density._asdict()
    quantity = "threshold" if curve.constrained else "unconstrained threshold"
    yield labels | {"quantity": quantity} | curve.threshold._asdict()
    if published := PAPER.get(labels["algorithm"]):
        value, error = published[:2]
        yield (
            labels | {"quantity": "paper"} | Estimate(value, value - error, value + error)._asdict()
        )
    yield labels | {"quantity": "bound", "value": curve.ceiling}


def _tabulated(curve: Curve) -> Iterator[Row]:
    published = PAPER.get(curve.cell["algorithm"], (np.nan, np.nan))
    for window, fit in curve.fits.items():
        yield {
            "algorithm": curve.cell["algorithm"],
            "window": window,
            **dict(zip(["threshold", "low", "high"], fit.density, strict=True)),
            **dict(zip(["nu", "nu_low", "nu_high"], fit.exponent, strict=True)),
            "fit": "constrained" if fit.is_constrained(curve.ceiling) else "inconclusive",
            "paper": published[0],
            "paper_error": published[1],
            "longest_sweeps": curve.sweeps[-1],
            "density_reached": curve.densities[:, -1].mean(),
            **pick(curve.cell, _TUNED),
        }


def _claims(curves: dict[str, Curve], graphs: tuple[int, int]) -> Iterator[Claim]:
    def qualified(claim: Claim, names: list[str]) -> Claim:
        as_published = graphs == PAPER_GRAPHS and all(
            (curves[n].cell["layers"], curves[n].cell["replicas"]) == PAPER[n][2:] for n in names
        )
        return claim.unless_comparable(
            all(curves[name].constrained for name in names), "The data do not constrain the fit."
        ).unless_comparable(as_published, "The paper has other sizes, layers or replicas.")

    for name, (value, error, *_) in PAPER.items():
        threshold = curves[name].threshold
        statement = (
            f"The threshold density of {name.replace('_', ' ')} is {value} ± {error}. Measured: "
            f"a fit up to {curves[name].sweeps[-1]} sweeps; the interval spans all windows."
        )
        verdict = agrees(threshold, value, error, _RESOLUTION)
        yield qualified(Claim(f"mis.{name}", statement, str(value), threshold, verdict), [name])

    instances = len(curves["sa"].densities)
    gaps = [_gap(curves[upper].fit, curves[lower].fit, instances) for upper, lower in ORDERING]
    ordering = Claim(
        "mis.ordering",
        "Tempering has a higher threshold than annealing, and the lift raises both. "
        "Measured: the smallest of those three differences.",
        "> 0",
        Estimate(*map(min, zip(*gaps, strict=True))),
        all_of(*(exceeds(gap, 0) for gap in gaps)),
    )
    yield qualified(ordering, ["sa", "pt", "lifted_sa", "lifted_pt"])


def _gap(upper: Threshold, lower: Threshold, instances: int) -> Estimate:
    value = upper.density.value - lower.density.value
    return bootstrap_interval(value, upper.resampled - lower.resampled, instances)
