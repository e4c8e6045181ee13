"""The fits of each part of the study `scaling`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.intervals import (
    Estimate,
    bootstrap_interval,
    difference_of_independent,
    exponential,
    jackknife_interval,
    mean_interval,
)
from mlift.seeds import derive_seed
from mlift.studies.mis.curves import Curve, Window, baseline_of
from mlift.studies.mis.paper import PAPER, PAPER_GRAPHS
from mlift.studies.ott.estimates import compare_layers
from mlift.studies.ott.slopes import slopes_of
from mlift.studies.rows import joined, named_interval, pick
from mlift.studies.scaling.fit_columns import AtDensity, AtWork, Growth, Residuals, Sets, Spins
from mlift.studies.scaling.speed_ups import SpeedUp

PAPERS_RISE = 0.0003  # of the threshold, for annealing and for tempering alike
_SELDOM = 3


def of_sets(measured: Any) -> Sets:
    curves = {
        (size, name): Curve(rows, measured["parameters"] | {"size": size})
        for (size, name), rows in measured["runs"].groupby(["size", "algorithm"])
    }
    sizes, degree = sorted({size for size, _ in curves}), measured["parameters"]["degree"]
    plotted, growths = list[AtDensity](), list[Growth]()
    for name in (name for size, name in curves if size == sizes[0] and name not in ("sa", "pt")):
        baseline = baseline_of(curves[sizes[0], name])
        threshold = PAPER[baseline].threshold if degree == PAPER_GRAPHS[1] else np.nan
        pairs = {size: (curves[size, baseline], curves[size, name]) for size in sizes}
        speed_ups = {size: SpeedUp(*pair) for size, pair in pairs.items()}
        common, smallest = min(one.last for one in speed_ups.values()), speed_ups[sizes[0]]
        for size, own in speed_ups.items():
            labels = {"size": size, "baseline": baseline}
            labels |= pick(pairs[size][1].cell, ["algorithm", "layers", "wiring"])
            plotted += [joined(labels, row) for row in _against_density(own, threshold)]
            by_size = _over(own.at(common), own.instances, smallest.at(common), smallest.instances)
            growths.append(
                joined(
                    labels,
                    _growth(own, threshold),
                    _rise(*pairs[size]),
                    {"common_density": common},
                    named_interval("speed_up", exponential(own.at(common))),
                    named_interval("over_smallest", (1.0,) * 3 if own is smallest else by_size),
                )
            )
    return {"scaling": pd.DataFrame(plotted), "growth": pd.DataFrame(growths)}


def _against_density(speed_up: SpeedUp, threshold: float) -> Iterator[dict[str, float]]:
    implied = speed_up.implied(threshold, PAPERS_RISE) + speed_up.at(speed_up.levels[0]).value
    for level, papers in zip(speed_up.levels, np.exp(implied), strict=True):
        yield {"density": level, **exponential(speed_up.at(level))._asdict(), "papers_rise": papers}


def _growth(speed_up: SpeedUp, threshold: float) -> Any:
    implied = partial(speed_up.implied_growth, threshold, PAPERS_RISE)
    return joined(
        {"instances": speed_up.instances},
        {"lowest_density": speed_up.levels[0], "highest_density": speed_up.levels[-1]},
        named_interval("growth", exponential(speed_up.growth())),
        {"implied": np.exp(implied())},
        named_interval("over_implied", exponential(speed_up.growth(less=implied))),
    )


def _rise(plain: Curve, lifted: Curve) -> Any:
    """Over all the densities that both pass through."""
    starts, ends = zip(plain.range, lifted.range, strict=True)
    lower, upper = fits = [curve.fit(Window(max(starts), min(ends))) for curve in (plain, lifted)]
    value, resampled = upper.density.value - lower.density.value, upper.resampled - lower.resampled
    constrained = all(fit.is_constrained(plain.ceiling) for fit in fits)
    rise = bootstrap_interval(value, resampled, len(plain.densities))
    return named_interval("rise", rise) | {"constrained": constrained}


def _over(first: Estimate, units: int, second: Estimate, other_units: int) -> Estimate:
    """The ratio of two quantities, from estimates of their logarithms on different instances."""
    return exponential(difference_of_independent(first, units, second, other_units))


def of_spins(measured: Any) -> Spins:
    labels, known = {"family": "rrg", "solver": "sa_cold"}, measured["ground_states"]
    seldom = (known["hits"] < _SELDOM) & (known["known_by"] == "search")
    cases = {
        size: compare_layers(rows, derive_seed(measured["parameters"]["seed"], "scaling", size))
        for size, rows in measured["runs"].groupby("size")
    }
    sizes = [
        {**labels, "size": size, **case.overall}
        | {"seldom_reached": seldom[known["ensemble"] == f"rrg{size}"].sum()}
        for size, case in cases.items()
    ]
    slopes = [{**labels, **row} for row in slopes_of(cases)]
    return {"scaling_spins": pd.DataFrame(sizes), "slopes": pd.DataFrame(slopes)}


def of_residuals(measured: Any) -> Residuals:
    lifts = measured["choices"][measured["choices"]["layers"] > 1]
    best = lifts.loc[lifts.groupby(["size", "work"])["energy"].idxmin(), ["size", "work", "layers"]]
    rows, smallest = list[AtWork](), dict[int, Estimate]()
    for size, runs in measured["runs"].groupby("size"):
        chosen = runs.merge(best)
        plain, lifted = (
            own.pivot(index="instance", columns="work", values="energy")
            for own in (runs[runs["layers"] == 1], chosen)
        )
        samples, count = np.hstack([plain, lifted]), len(plain)
        savings = partial(_log_savings, np.log(plain.columns.to_numpy(float)))
        for place, work in enumerate(plain.columns):
            saving, with_work = _saving_at(place, samples, savings)
            first = smallest.setdefault(work, saving)
            by_size = (1.0,) * 3 if first is saving else _over(saving, count, first, count)
            rows.append(
                joined(
                    {"size": size, "work": work, "instances": count},
                    {"layers": chosen.loc[chosen["work"] == work, "layers"].iloc[0]},
                    {"unlifted": plain[work].mean()},
                    named_interval("gain", mean_interval(plain[work] - lifted[work])),
                    named_interval("saving", exponential(saving)),
                    named_interval("over_least_work", exponential(with_work)),
                    named_interval("over_smallest", by_size),
                )
            )
    return {"scaling_residuals": pd.DataFrame(rows)}


def _saving_at(
    place: int, samples: NDArray, savings: Callable[[NDArray], NDArray]
) -> tuple[Estimate, Estimate]:
    """Its logarithm, and that less the one at the least work."""
    return (
        jackknife_interval(samples, lambda means: savings(means)[place]),
        jackknife_interval(samples, lambda means: savings(means)[place] - savings(means)[0]),
    )


def _log_savings(works: NDArray, means: NDArray) -> NDArray:
    """`means` has the energies with no lift, and then those with it. ln(work) is a smooth function
    of the former, which goes on a little past the most work. It is unknown unless they fall."""
    from scipy.interpolate import CubicSpline  # slow to import

    plain, lifted = np.split(-means, 2)
    if not (np.diff(plain) > 0).all():
        return np.full(len(works), np.nan)
    return CubicSpline(plain, works)(lifted) - works


FITS: dict[str, Callable[[Any], Any]] = {
    "scaling/sets": of_sets,
    "scaling/spins": of_spins,
    "scaling/residuals": of_residuals,
}
