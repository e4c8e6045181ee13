"""From the measurements to the power laws, and to the data of the figures."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.intervals import Estimate, positive_mean_interval, ratio_interval
from mlift.artifacts.steps import Settings
from mlift.lifting import mixing
from mlift.studies.quench.columns import Point
from mlift.studies.quench.fit_columns import AllSizes, DriftEffect, Law, OneSize, Plotted
from mlift.studies.quench.measurements import Measurements
from mlift.studies.quench.points import POINT_KEYS
from mlift.studies.rows import interval_in, joined, named_interval, pick

_PAPERS_INSTANCES = 10
# The paper does not say over which M it fits.
RANGES = {
    "all": slice(None),
    "all but the first": slice(1, None),
    "all but the last two": slice(-2),
}
_LEAST_POINTS = 3
_TESTS = ["ks_p", "largest_misfit", "ks_p_textbook", "ks_p_in_errors"]


def one_size_tables(settings: Settings, data: Measurements) -> OneSize:
    """Figure 2, the effect of drift and the wirings, which have the same instances."""
    laws = [_over_ranges(data, line["points"]) for line in settings["by_drift"]]
    return {
        "power_laws": pd.DataFrame([law for own in laws for law in own]),
        "figure2": pd.DataFrame(_figure2(settings, data, [own[0] for own in laws])),
        "wirings": pd.DataFrame(_wirings(settings, data)),
        "drift": pd.DataFrame(_drift(settings, data)),
    }


def all_sizes_tables(settings: Settings, data: Measurements) -> AllSizes:
    """The KS tests gain power with the instances, so they are also made at the paper's number."""
    laws, rows = list[Law](), list[Plotted]()
    for points in settings["by_size"]:
        law, *others = _over_ranges(data, points)
        laws += [law, *others, _law(data, points[-3:], "last three")]
        sets = len(data.per_instance(points[0], "residual")) // _PAPERS_INSTANCES
        for first in range(0, sets * _PAPERS_INSTANCES, _PAPERS_INSTANCES) if sets > 1 else ():
            laws.append(
                _law(data, points, "ten instances", slice(first, first + _PAPERS_INSTANCES))
            )
        rows += _at_best_widths(data, "a", "residual", points)
        rows += _fit_rows(law, "bc", size=law["size"])
    figure = pd.DataFrame(sorted(rows, key=lambda row: row["panel"]))
    return {"power_laws": pd.DataFrame(laws), "figure3": figure}


def _over_ranges(data: Measurements, points: list[Point]) -> list[Law]:
    return [
        _law(data, points[some], name)
        for name, some in RANGES.items()
        if name == "all" or len(points[some]) >= _LEAST_POINTS
    ]


def _law(data: Measurements, points: list[Point], window: str, some: slice = slice(0, None)) -> Law:
    law = data.power_law(points, some)
    return joined(
        {
            "size": points[0]["size"],
            "drift": points[-1]["drift"],
            "window": window,
            "fewest_layers": points[0]["layers"],
            "most_layers": points[-1]["layers"],
            "first_instance": some.start,
        },
        named_interval("exponent", law.exponent),
        named_interval("prefactor", law.prefactor),
        named_interval("misfit", law.misfit),
        pick(law._asdict(), ["exponential_misfit", *_TESTS]),
    )


def _row(panel: str, quantity: str, estimate: Iterable[float], **labels: Any) -> Plotted:
    return joined({"panel": panel, "quantity": quantity}, Estimate(*estimate)._asdict(), labels)


def _measured(data: Measurements, panel: str, quantity: str, point: Point, width: float) -> Plotted:
    estimate = positive_mean_interval(data.per_instance(point, quantity, width))
    labels = pick(point, POINT_KEYS[1:]) | data.chosen(point) | {"width": width}
    shares = {name: data.per_instance(point, name, width).mean() for name in ("capped", "copies")}
    return _row(panel, quantity, estimate, **labels, **shares)


def _at_best_widths(
    data: Measurements, panel: str, quantity: str, points: list[Point]
) -> list[Plotted]:
    return [
        _measured(data, panel, quantity, point, data.chosen_width(point))
        | {"edges": _edges(point, data.chosen(point)), "settled": data.settled_residual(point)}
        for point in points
    ]


def _edges(point: Point, chosen: dict[str, float]) -> str:
    """The sides of the scanned grid on which the chosen ring lies."""
    grid = {"drift": point["drifts"], "width": point["widths"]}
    return "; ".join(
        f"{side} {key}"
        for key, value in chosen.items()
        for side, end in [("lower", 0), ("higher", -1)]
        if len(grid[key]) > 1 and value == grid[key][end]
    )


def _profile(data: Measurements, panel: str, point: Point) -> list[Plotted]:
    return [
        _measured(data, panel, "residual", point, width)
        | {"chosen": float(width == data.chosen_width(point))}
        for width in point["widths"]
    ]


def _fit_rows(law: Law, panels: str, **labels: Any) -> list[Plotted]:
    return [
        _row(panel, quantity, interval_in(law, quantity), **labels, **pick(law, _TESTS))
        for panel, quantity in zip(panels, ["exponent", "prefactor"], strict=True)
    ]


def _figure2(settings: Settings, data: Measurements, laws: list[Law]) -> list[Plotted]:
    rows: list[Plotted] = []
    for line, law in zip(settings["by_drift"], laws, strict=True):
        points, drift = line["points"], line["drift"]
        profiled = next(p for p in points if p["layers"] == settings["profile_layers"])
        measured = [
            *_at_best_widths(data, "b", "sweeps", points),
            *_profile(data, "c", profiled),
            *_at_best_widths(data, "d", "residual", points),
            *_fit_rows(law, "dd"),
        ]
        rows += [row | {"drift": drift} for row in measured]
        if drift == settings["drift"]:
            rows += _kernel(profiled["layers"], data.chosen_width(profiled, "best_inner"), drift)
    return sorted(rows, key=lambda row: row["panel"])


def _kernel(layers: int, width: float, drift: float) -> Iterator[Plotted]:
    for (reader, source), q in np.ndenumerate(np.exp(mixing.ring(layers, width, drift))):
        row: Plotted = {"panel": "a", "quantity": "kernel", "value": q, "drift": drift}
        yield row | {
            "layers": layers,
            "width": width,
            "reading_layer": reader,
            "source_layer": source,
        }


def _drift(settings: Settings, data: Measurements) -> Iterator[DriftEffect]:
    """Each ratio is the value without drift over that with it, both at their best widths."""
    lines = {line["drift"]: line["points"] for line in settings["by_drift"]}
    for drift in (drift for drift in lines if drift):
        for pair in (p for p in zip(lines[0], lines[drift], strict=True) if p[0]["layers"] > 1):
            row: Any = {"drift": drift, "layers": pair[0]["layers"]}
            for quantity in ("residual", "sweeps", "median_sweeps"):
                ratio = ratio_interval(*(data.per_instance(point, quantity) for point in pair))
                row |= named_interval(f"{quantity}_ratio", ratio)
            yield row


def _wirings(settings: Settings, data: Measurements) -> list[Plotted]:
    profiles = [row for point in settings["wirings"] for row in _profile(data, "a", point)]
    best = _at_best_widths(data, "b", "residual", [*settings["wirings"], settings["unlifted"]])
    return profiles + best
