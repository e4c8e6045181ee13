"""The one style of all figures: a journal's two-column width, and the Okabe–Ito colours."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from mlift.files import atomic

WIDTH = 7.0  # inches
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C6D31"]
COLOURS += ["#5D3A9B", "#B2182B"]  # for the ten algorithms of Figure 5
GREY = "#666666"
_MARKERS = "os^DvPX*<>"
_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "lines.linewidth": 1.0,
    "lines.markersize": 3.5,
    "image.cmap": "cividis",
    "pdf.fonttype": 42,
    "savefig.dpi": 250,
}

Drawing = Callable[[pd.DataFrame], Figure]


def render(draw: Drawing, data: pd.DataFrame, paths: Iterable[str]) -> None:
    """Draw in this style, whatever the user's matplotlibrc, and save without a date or version."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_SETTINGS)
        figure = draw(data)
        for path in paths:
            kind = Path(path).suffix[1:]
            metadata = {"CreationDate": None} if kind == "pdf" else {"Software": None}
            with atomic(path) as scratch:
                figure.savefig(scratch, format=kind, metadata=metadata)
            figure.set_layout_engine("none")  # the layout is slow, and holds for every format


def panels(layout: str, height: float, **options: Any) -> tuple[Figure, dict[str, Axes]]:
    """Lettered panels, laid out as in "ab;cd"."""
    figure = Figure(figsize=(WIDTH, height), layout="constrained")
    return figure, figure.subplot_mosaic(layout, **options)


def title(axes: Axes, text: str = "") -> None:
    axes.set_title(rf"$\bf{{{axes.get_label()}}}$  {text}")


def look(index: int) -> dict[str, Any]:
    """Series differ by marker as well as by colour, so they also survive printing in grey."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}


def estimates_of(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    """With the column `name` and its interval as `value`, `low` and `high`, which are drawn."""
    return rows.assign(value=rows[name], low=rows[f"{name}_low"], high=rows[f"{name}_high"])


def bars(rows: pd.DataFrame) -> np.ndarray:
    """The distances from the column `value` to `low` and to `high`. An endless one is left out."""
    lengths = np.array([rows["value"] - rows["low"], rows["high"] - rows["value"]]).clip(min=0)
    return np.where(np.isfinite(lengths), lengths, 0)


def with_intervals(axes: Axes, rows: pd.DataFrame, x: str, **style: Any) -> None:
    """Plot the column `value` with bars from `low` to `high`."""
    axes.errorbar(rows[x], rows["value"], bars(rows), capsize=1.5, elinewidth=0.7, **style)


def log_x_at(axes: Axes, values: Iterable[float]) -> None:
    """A logarithmic x axis with plain ticks at the given values."""
    ticks = sorted(set(values))
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())


def thinned(values: Iterable[float], factor: float) -> list[float]:
    """The smallest value, and each next one that is at least `factor` times the last one kept."""
    kept: list[float] = []
    for value in sorted(set(values)):
        if not kept or value >= factor * kept[-1]:
            kept.append(value)
    return kept
