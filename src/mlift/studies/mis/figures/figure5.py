"""Figure 5: the sweeps that reach a density of independent set, and where they diverge."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from mlift.figures import style
from mlift.studies.mis.figures.names import OF_THE_PAPER, THRESHOLD, horizontal, look_of, name_of

_PAPER = {"color": "0.75", "lw": 0}
_WINDOW = {"color": "0.95", "lw": 0, "zorder": 0}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 3.6, width_ratios=[2, 1])
    data = data[data["algorithm"].isin(OF_THE_PAPER)]
    for place, name in enumerate(OF_THE_PAPER):
        rows, look = data[data["algorithm"] == name], look_of(name)
        parts = dict(iter(rows.groupby("quantity")))
        measured, paper = parts["density"], parts["paper"].iloc[0]
        horizontal(axes["a"], measured, measured["sweeps"], ls="", label=name_of(paper), **look)
        axes["b"].bar(place, paper["high"] - paper["low"], 0.7, paper["low"], **_PAPER)
        if "threshold" not in parts:
            where = {"transform": axes["b"].get_xaxis_transform(), "rotation": 90, "ha": "center"}
            axes["b"].text(place, 0.05, "not constrained", color=look["color"], **where)
            continue
        threshold = parts["threshold"].assign(place=place)
        style.with_intervals(axes["b"], threshold, "place", ms=5, **look)
        axes["a"].axvline(threshold["value"].iloc[0], color=look["color"], ls="--", lw=0.6)
        if "fit" in parts:
            axes["a"].plot(*parts["fit"][["value", "sweeps"]].to_numpy().T, color=look["color"])

    measured = data[data["quantity"] == "density"]
    low, high = data.loc[data["quantity"] == "window", ["low", "high"]].iloc[0]
    axes["a"].set(xlabel=r"density $\rho$", ylabel="sweeps", yscale="log")
    axes["a"].set_ylim(measured["sweeps"].min() / 2, 4 * measured["sweeps"].max())
    if low < high:
        axes["a"].axvspan(low, high, **_WINDOW)
        axes["a"].set_xlim(left=low - 0.3 * (high - low))
    axes["b"].set(ylabel=THRESHOLD, xlim=(-0.6, len(OF_THE_PAPER) - 0.4))
    axes["b"].set_xticks(range(5), ["μSA", "μRSA", "μPT", "lifted μSA", "lifted μPT"], rotation=45)
    axes["b"].use_sticky_edges = False
    style.title(
        axes["a"], r"The sweeps to reach a density, with fits $C/(\rho_\mathrm{alg}-\rho)^\nu$"
    )
    style.title(axes["b"], "Where the fits diverge")
    keys = [
        *axes["a"].containers,
        Patch(label="the fitted densities", **_WINDOW),
        Patch(label="the paper's threshold", **_PAPER),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=4)
    return figure
