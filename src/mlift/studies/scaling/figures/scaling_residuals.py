"""How much lower a lift ends than tuned annealing at equal work, and the work that this saves."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style

_PANELS = {
    "a": ("gain", 0, "energy per spin", "How much lower the lift ends"),
    "b": ("saving", 1, "factor in work", "The work that this saves"),
}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 2.8)
    for panel, (column, no_effect, unit, title) in _PANELS.items():
        for index, (size, rows) in enumerate(style.estimates_of(data, column).groupby("size")):
            look = style.look(index) | {"label": f"$N={size}$"}
            style.with_intervals(axes[panel], rows, "work", **look)
        axes[panel].axhline(no_effect, color=style.GREY, lw=0.5)
        axes[panel].set(xlabel="work: sweeps times layers", ylabel=unit)
        style.log_x_at(axes[panel], data["work"])
        style.title(axes[panel], title)
    axes["a"].legend()
    return figure
