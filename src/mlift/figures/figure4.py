"""Figure 4: operations to target against layers and size."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mlift.figures import costs, style
from mlift.figures.names import FAMILIES, SOLVERS

_SOLVER_LOOKS = {"quench": ("o", "-"), "sa": ("s", "--"), "sa_cold": ("D", "-.")}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("abc", 3.9, width_ratios=[1.15, 1.15, 1])
    keys = []
    for index, ((family, solver), rows) in enumerate(data.groupby(["family", "solver"])):
        marker, dashes = _SOLVER_LOOKS[solver]
        look = {
            "color": style.COLOURS[list(FAMILIES).index(family)],
            "marker": marker,
            "ls": dashes,
        }
        shown, best = rows[rows["in_table"]], rows[rows["layers"] == rows["best_layers"]]
        name = f"{FAMILIES[family]}, {SOLVERS[solver]} ({shown['size'].iloc[0]})"
        keys.append(Line2D([], [], label=name, **look))
        costs.plot(axes["a"], shown, "layers", look)
        unsolved = rows[rows["best_layers"].isna() & (rows["layers"] == 1)]
        costs.plot(axes["b"], pd.concat([best, unsolved]).sort_values("size"), "size", look)
        # The series would hide each other on whole numbers, so each is shifted a little.
        axes["c"].plot(best["size"], best["layers"] * 1.015 ** (index - 3.5), **look)

    axes["a"].set(xlabel="layers $M$", ylabel=costs.OTT, yscale="log")
    style.log_x_at(axes["a"], data["layers"])
    style.title(axes["a"], "At the $N$ in the legend")
    axes["b"].set(xlabel="spins $N$", ylabel=costs.OTT, yscale="log")
    style.title(axes["b"], "At the best $M$")
    axes["c"].set(xlabel="spins $N$", ylabel="best number of layers $M$", yscale="log")
    axes["c"].set_yticks(sorted(set(data["layers"])), sorted(set(data["layers"])))
    axes["c"].minorticks_off()
    style.title(axes["c"])
    ticks = [n for n in (10, 20, 50, 100, 200, 500) if 0.8 * data["size"].min() <= n]
    for panel in "bc":
        style.log_x_at(axes[panel], [n for n in ticks if n <= 1.2 * data["size"].max()])
    figure.legend(handles=[*keys, *costs.KEYS], loc="outside lower center", ncols=3)
    return figure
