"""Figure 5: the cost of reaching a density of independent set, and where it diverges."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from mlift.figures import style

_NAMES = {"sa": "μSA", "rsa": "μRSA", "pt": "μPT"}
_KEYS = [
    Line2D([], [], color=style.GREY, label=r"fit $C/(\rho_\mathrm{alg}-\rho)^\nu$"),
    Patch(color=style.GREY, alpha=0.25, lw=0, label=r"its $\rho_\mathrm{alg}$, if constrained"),
    Line2D([], [], color=style.GREY, marker="o", mfc="white", ls="", label="inconclusive"),
    Line2D([], [], color="black", marker="|", ms=7, ls="", label="paper"),
    Line2D([], [], color=style.GREY, ls=":", label="1-RSB bound"),
]
_COSTS = {"a": ("sweeps", "sweeps"), "b": ("updates", "updates: sweeps × $N$ × layers × replicas")}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 4.4, width_ratios=[1.45, 1])
    inset = axes["a"].inset_axes((0.07, 0.69, 0.4, 0.3))
    measured = data[data["quantity"] == "density"]
    bound = data.loc[data["quantity"] == "bound", "value"].max()
    left = measured["low"].min()
    right = min(1.003 * bound, left + 3 * (measured["high"].max() - left))

    for index, (algorithm, rows) in enumerate(data.groupby("algorithm", sort=False)):
        parts, look = dict(iter(rows.groupby("quantity"))), style.look(index)
        name = _name(str(algorithm), rows["layers"].iloc[0], rows["replicas"].iloc[0])
        for panel, (cost, _) in _COSTS.items():
            _horizontal(axes[panel], parts["density"], parts["density"][cost], label=name, **look)
            axes[panel].plot(parts["fit"]["value"], parts["fit"][cost], color=look["color"], lw=0.7)
        if "band" in parts:
            value, low, high = parts["band"][["value", "low", "high"]].iloc[0]
            axes["a"].axvline(value, color=look["color"], ls="--", lw=0.7)
            axes["a"].axvspan(low, high, color=look["color"], alpha=0.1, lw=0)
        if "threshold" in parts:
            _horizontal(inset, parts["threshold"], [index], **look)
        else:
            fit = parts["unconstrained threshold"]
            in_view = fit.assign(value=fit["value"].clip(upper=right))
            _horizontal(inset, in_view, [index], mfc="white", mew=0.6, ms=4.5, **look)
        if "paper" in parts:
            inset.plot(parts["paper"]["value"], index, "k|", ms=7, zorder=4)

    for panel, (_, label) in _COSTS.items():
        axes[panel].set(xlabel=r"density $\rho$", ylabel=label, yscale="log", xlim=(left, right))
        axes[panel].locator_params(axis="x", nbins=5)
        style.title(axes[panel])
    axes["a"].set_ylim(top=300 * measured["sweeps"].max())
    for with_bound in (axes["a"], inset):
        with_bound.axvline(bound, color=style.GREY, ls=":")
    inset.set(yticks=[], xlim=(measured["value"].max() * 0.96, right * 1.005), ymargin=0.1)
    inset.set_xlabel(r"$\rho_\mathrm{alg}$, over all fit windows", labelpad=1, fontsize=7)
    inset.tick_params(labelsize=6)
    inset.invert_yaxis()
    figure.legend(handles=[*axes["a"].containers, *_KEYS], loc="outside lower center", ncols=3)
    return figure


def _name(algorithm: str, layers: int, replicas: int) -> str:
    if algorithm == "rsa":
        return f"{_NAMES[algorithm]}, $R={layers}$"
    name = _NAMES["pt" if replicas > 1 else "sa"] + (f", $M={layers}$" if layers > 1 else "")
    return name + (f", {replicas} replicas" if replicas > 1 else "")


def _horizontal(axes: Axes, rows: pd.DataFrame, heights: object, **look: object) -> None:
    axes.errorbar(rows["value"], heights, xerr=style.bars(rows), ls="", elinewidth=0.6, **look)
