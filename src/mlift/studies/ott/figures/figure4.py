"""Figure 4: the pooled cost against layers and size, and the best number of layers."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mlift.figures import costs, style
from mlift.studies.ott.figures.names import FAMILIES, SOLVERS
from mlift.studies.ott.figures.pooled import PAPER_KEY, against_layers, star

_MARKS = {"quench": {"marker": "o"}, "sa": {"marker": "s", "mfc": "white"}}
_UNLIFTED = {"ls": ":", "lw": 0.9}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab;ac", 5.0, height_ratios=[2.2, 1])
    data, curves = style.estimates_of(data[data["solver"].isin(list(_MARKS))], "pooled"), []
    for (family, solver), rows in data.groupby(["family", "solver"]):
        look = {"color": style.COLOURS[list(FAMILIES).index(family)], **_MARKS[solver]}
        shown = rows[rows["in_table"]]
        against_layers(axes["a"], shown, look)
        _against_size(axes["b"], axes["c"], rows, look)
        label = f"{FAMILIES[family]}, {SOLVERS[solver]} ($N={shown['size'].iloc[0]}$ in a)"
        curves.append(Line2D([], [], label=label, **look))

    axes["a"].set(xlabel="layers $M$", ylabel=costs.OTT, yscale="log")
    axes["b"].set(ylabel=costs.OTT, yscale="log")
    axes["c"].set(xlabel="spins $N$", ylabel="best $M$", ylim=(0, None))
    axes["c"].locator_params(axis="y", integer=True, nbins=4)
    style.log_x_at(axes["a"], style.thinned(data["layers"], 1.45))
    for panel in "bc":
        style.log_x_at(axes[panel], style.thinned(data["size"], 1.6))
    axes["c"].set_xlim(axes["b"].get_xlim())
    style.title(axes["a"], "The cost of a ground state, against the layers")
    style.title(axes["b"], "At the best $M$, against the size")
    style.title(axes["c"], "The best number of layers")
    unlifted = Line2D([], [], color=style.GREY, label="no lift, in b", **_UNLIFTED)
    keys = [*curves, unlifted, PAPER_KEY, costs.UNBOUNDED_KEY]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure


def _against_size(by_size: Axes, best_layers: Axes, rows: pd.DataFrame, look: dict) -> None:
    unlifted, best = rows[rows["layers"] == 1], rows[rows["layers"] == rows["best_layers"]]
    unsolved = unlifted[unlifted["best_layers"].isna()]
    by_size.plot(unlifted["size"], unlifted["value"], color=look["color"], **_UNLIFTED)
    costs.plot(by_size, pd.concat([best, unsolved]).sort_values("size"), "size", look)
    best_layers.plot(best["size"], best["layers"], **look)
    for row in unlifted[unlifted["size"] == unlifted["paper_size"]].itertuples():
        by_size.plot(row.size, row.paper_lifted, **star(look))
        best_layers.plot(row.size, row.paper_layers, **star(look))
