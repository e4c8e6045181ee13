"""The thresholds: the data of Figure 5, and the tables of fits, rises and costs."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.intervals import Estimate, mean_interval
from mlift.analysis.threshold import NO_THRESHOLD, fit_threshold
from mlift.studies.mis.curves import JUDGED, MAIN, ONWARDS, SETTINGS, Curve, Curves, baseline_of
from mlift.studies.mis.fit_columns import (
    AtDensity,
    ByWindow,
    Fitted,
    InWindow,
    Overall,
    Plotted,
)
from mlift.studies.mis.paper import PAPER
from mlift.studies.rows import AnyRow, joined, named_interval, pick

_SHARED = f"{MAIN}, shared nu"


def fit(measured: Any) -> Fitted:
    curves = Curves(measured["runs"], measured["parameters"])

    def table(rows_of: Callable[[Curves, Curve], Iterator[AnyRow]]) -> pd.DataFrame:
        return pd.DataFrame([row for curve in curves.of.values() for row in rows_of(curves, curve)])

    plotted = table(_plotted)
    return {
        "figure5": plotted,
        "variants": plotted[plotted["quantity"] == "density"].reset_index(drop=True),
        "thresholds": table(_tabulated),
        "windows": table(_by_window),
        "equal_density": table(_equal_density),
        "algorithms": table(_overall),
    }


def _plotted(curves: Curves, curve: Curve) -> Iterator[Plotted]:
    labels = pick(curve.cell, ["algorithm", "layers", "replicas", "wiring"])

    def row(quantity: str, estimate: Estimate) -> Any:
        return labels | {"quantity": quantity} | estimate._asdict()

    for place, densities in enumerate(curve.densities.T):
        costs = {unit: values[place] for unit, values in curve.costs.items()}
        yield row("density", mean_interval(densities)) | costs | {"runs": curve.runs[place]}
    window, fit = curves.windows[MAIN], curves.fits[labels["algorithm"]][MAIN]
    is_constrained = fit.is_constrained(curve.ceiling)
    if is_constrained and (part := curve.part(window)):
        for sweeps in np.geomspace(part[0][0], 100 * curve.sweeps[-1], 40):
            updates = sweeps * curve.costs["updates"][0] / curve.sweeps[0]
            point = {"value": fit.density_after(sweeps), "sweeps": sweeps, "updates": updates}
            yield labels | {"quantity": "fit"} | point
    yield row("threshold" if is_constrained else "unconstrained threshold", fit.density)
    yield row("window", Estimate(np.nan, *window))
    if published := PAPER.get(labels["algorithm"]):
        value, error = published[:2]
        yield row("paper", Estimate(value, value - error, value + error))
    yield labels | {"quantity": "bound", "value": curve.ceiling}


def _tabulated(curves: Curves, curve: Curve) -> Iterator[InWindow]:
    name = curve.cell["algorithm"]
    published = PAPER.get(name, (np.nan, np.nan))
    fits = {window: (curves.fits[name][window], curves.windows[window]) for window in JUDGED}
    onwards = curves.windows[MAIN]._replace(highest_density=curve.range.highest_density)
    fits[ONWARDS] = curve.fit(onwards), onwards
    if name in curves.shared:
        fits[_SHARED] = curves.shared[name], curves.windows[MAIN]
    fits["all lengths"] = fit_threshold(curve.sweeps, curve.densities, curve.seed), curve.range
    for window, (fit, ends) in fits.items():
        yield joined(
            {
                "algorithm": name,
                "window": window,
                "threshold": fit.density.value,
                "low": fit.density.low,
                "high": fit.density.high,
            },
            named_interval("nu", fit.exponent),
            {
                "fit": "constrained" if fit.is_constrained(curve.ceiling) else "inconclusive",
                "paper": published[0],
                "paper_error": published[1],
                "longest_sweeps": curve.sweeps[-1],
                "density_reached": curve.densities[:, -1].mean(),
            },
            pick(curve.cell, [*SETTINGS, "tuned_at", "edges"]),
            {"sharing_p": curves.sharing_p if window == _SHARED else np.nan},
            ends._asdict() | {"spans": curve.spans(ends)},
        )


def _equal_density(curves: Curves, curve: Curve) -> Iterator[AtDensity]:
    name, baseline = curve.cell["algorithm"], baseline_of(curve)
    for level in curves.levels:
        row: Any = {"algorithm": name, "density": level, "baseline": baseline}
        for unit in curve.costs:
            row |= named_interval(unit, curve.interval(curve.cost_of(level, unit)))
            row |= named_interval(f"saving_in_{unit}", curves.saving(name, level, unit))
        yield row


def _by_window(curves: Curves, curve: Curve) -> Iterator[ByWindow]:
    name, baseline = curve.cell["algorithm"], _held_against(curve)
    for window, ends in curves.windows.items():
        fit = curves.fits[name][window]
        yield joined(
            pick(curve.cell, ["algorithm", "layers", "replicas", "wiring"]),
            {"window": window, **ends._asdict(), "spans": curve.spans(ends)},
            named_interval("threshold", fit.density),
            {"constrained": fit.is_constrained(curve.ceiling), "baseline": baseline},
            named_interval("rise", curves.gap(fit, curves.fits[baseline][window])),
        )


def _overall(curves: Curves, curve: Curve) -> Iterator[Overall]:
    name, baseline = curve.cell["algorithm"], _held_against(curve)
    shared = (curves.shared.get(one, NO_THRESHOLD) for one in (name, baseline))
    yield joined(
        pick(curve.cell, ["algorithm", "layers", "replicas"]),
        {
            "baseline": baseline,
            "instances": len(curve.densities),
            "longest_sweeps": curve.sweeps[-1],
            "density_reached": curve.densities[:, -1].mean(),
        },
        named_interval("shared_rise", curves.gap(*shared)),
    )


def _held_against(curve: Curve) -> str:
    """The paper also says that plain tempering has a higher threshold than annealing."""
    return "sa" if curve.cell["algorithm"] == "pt" else baseline_of(curve)


FITS = {"mis": fit}
