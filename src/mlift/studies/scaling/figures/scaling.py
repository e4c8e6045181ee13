"""A lift's speed-up on independent sets, against the density and at each size."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, ScalarFormatter

from mlift.figures import style
from mlift.studies.mis.paper import PAPER_GRAPHS

_ORDER = ["lifted_pt", "undirected_pt", "undirected_sa"]
_PAPER = {"color": "black", "ls": "--"}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("abc", 2.9)
    sizes = sorted(set(data["size"]))
    for panel, name in zip(axes.values(), _ORDER, strict=True):
        own = data[data["algorithm"] == name]
        for size, rows in own.groupby("size"):
            style.with_intervals(panel, rows, "density", **style.look(sizes.index(size)))
            if size == PAPER_GRAPHS[0]:
                panel.plot(rows["density"], rows["papers_rise"], **_PAPER)
        if own["value"].notna().any():
            panel.set_yscale("log")
            panel.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
            panel.yaxis.set(major_formatter=ScalarFormatter(), minor_formatter="")
        panel.set_xlabel(r"density $\rho$")
        panel.locator_params(axis="x", nbins=4)
        first = own.iloc[0]
        method = "μPT" if first["baseline"] == "pt" else "μSA"
        style.title(panel, f"{method}, {first['layers']} {first['wiring']} layers")
    axes["a"].set_ylabel("speed-up, in updates")
    keys = [Line2D([], [], label=f"$N={n}$", **style.look(i)) for i, n in enumerate(sizes)]
    keys.append(Line2D([], [], label="as the paper's thresholds imply", **_PAPER))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure
