"""The cost of a ground state with tuned annealing on 3-regular graphs, against the size."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import costs, style

_SIDES = {"pooled_unlifted": "no lift", "pooled_lifted": "the best lift"}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 2.8)
    for index, (column, label) in enumerate(_SIDES.items()):
        look = style.look(index) | {"label": label}
        costs.plot(axes["a"], style.estimates_of(data, column), "size", look)
    style.with_intervals(
        axes["b"], style.estimates_of(data, "pooled_speed_up"), "size", **style.look(1)
    )
    axes["b"].axhline(1, color=style.GREY, lw=0.5)
    axes["a"].set(xlabel="spins $N$", ylabel=costs.OTT, yscale="log")
    axes["b"].set(xlabel="spins $N$", ylabel="speed-up")
    axes["a"].legend()
    style.title(axes["a"], "The cost of a ground state, with tuned annealing")
    style.title(axes["b"], "What the lift saves")
    return figure
