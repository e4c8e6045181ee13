"""Figure 5: the cost of reaching a density of independent set, and where it diverges."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from mlift.figures import style

_NAMES = {"sa": "μSA", "rsa": "μRSA", "pt": "μPT"}
_PAPER = {"color": "0.8", "lw": 0}
_KEYS = [
    Line2D([], [], color=style.GREY, marker="o", label=r"own $\nu$, over all fit windows"),
    Line2D([], [], color=style.GREY, marker="o", mfc="white", ls=":", label=r"shared $\nu$"),
    Patch(label="paper", **_PAPER),
]
_COSTS = {"a": ("sweeps", "sweeps"), "b": ("updates", "updates: sweeps × $N$ × layers × replicas")}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab;cc", 6.2, height_ratios=[1.25, 1])
    names = []
    for index, (algorithm, rows) in enumerate(data.groupby("algorithm", sort=False)):
        parts, look = dict(iter(rows.groupby("quantity"))), style.look(index)
        names.append(_name(str(algorithm), rows["layers"].iloc[0], rows["replicas"].iloc[0]))
        for panel, (cost, _) in _COSTS.items():
            _horizontal(axes[panel], parts["density"], parts["density"][cost], **look)
            if "fit" in parts:
                fit = parts["fit"]
                axes[panel].plot(fit["value"], fit[cost], color=look["color"], lw=0.7)
        _thresholds(axes["c"], parts, index)

    measured = data[data["quantity"] == "density"]
    left, right = measured["value"].quantile(0.03), measured["high"].max()
    for panel, (_, label) in _COSTS.items():
        axes[panel].set(xlabel=r"density $\rho$", ylabel=label, yscale="log")
        axes[panel].set_xlim(left, right + 0.1 * (right - left))
        axes[panel].locator_params(axis="x", nbins=5)
    style.title(axes["a"], r"In sweeps, with fits $C/(\rho_\mathrm{alg}-\rho)^\nu$")
    style.title(axes["b"], "In updates")

    # Only fits that the data constrain set the range; the others are named in their rows.
    shown = data[data["quantity"].isin(["threshold", "paper"])]
    margin = 0.08 * (shown["high"].max() - shown["low"].min())
    axes["c"].set_xlim(shown["low"].min() - margin, shown["high"].max() + margin)
    axes["c"].set_yticks(range(len(names)), names)
    for index, label in enumerate(axes["c"].get_yticklabels()):
        label.set_color(style.look(index)["color"])
    axes["c"].set(xlabel=r"threshold density $\rho_\mathrm{alg}$", ylim=(len(names) - 0.5, -0.5))
    style.title(axes["c"], "The fitted thresholds")
    figure.legend(handles=_KEYS, loc="outside lower center", ncols=3)
    return figure


def _thresholds(axes: Axes, parts: dict[str, pd.DataFrame], index: int) -> None:
    look = style.look(index)
    if "paper" in parts:
        low, high = parts["paper"][["low", "high"]].iloc[0]
        axes.barh(index, high - low, 0.75, low, **_PAPER)
    if "threshold" in parts:
        _horizontal(axes, parts["threshold"], [index - 0.15], **look, ms=5)
    else:
        where = {"transform": axes.get_yaxis_transform(), "va": "center", "fontsize": 7}
        axes.text(0.01, index, "the data do not constrain it", color=look["color"], **where)
    if "shared threshold" in parts:
        bars = _horizontal(axes, parts["shared threshold"], [index + 0.2], mfc="white", **look)
        bars[2][0].set_linestyle(":")


def _name(algorithm: str, layers: int, replicas: int) -> str:
    if algorithm == "rsa":
        return f"{_NAMES[algorithm]}, $R={layers}$"
    name = _NAMES["pt" if replicas > 1 else "sa"] + (f", $M={layers}$" if layers > 1 else "")
    return name + (",\nsynchronised" if algorithm.endswith("synchronised") else "")


def _horizontal(axes: Axes, rows: pd.DataFrame, heights: object, **look: object) -> tuple:
    return axes.errorbar(
        rows["value"], heights, xerr=style.bars(rows), ls="", elinewidth=0.9, **look
    )
