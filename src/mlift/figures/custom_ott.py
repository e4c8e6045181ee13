"""Lifted against unlifted cost on the user's own files."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from mlift.figures import costs, style


def draw(data: pd.DataFrame) -> Figure:
    names = list(data["name"].unique())
    figure, axes = style.panels("ab", max(3.2, 1.2 + 0.25 * len(names)))
    for index, name in enumerate(names):
        rows, look = data[data["name"] == name], style.look(index)
        costs.plot(axes["a"], rows, "layers", look)
        gain = rows.iloc[0]
        value, low, high = gain[["speed_up", "speed_up_low", "speed_up_high"]]
        axes["b"].plot(value, index, **look)
        if low > 0 or np.isfinite(high):
            ends = [low or high / 10, high if np.isfinite(high) else 10 * low]
            dashes = "-" if low > 0 and np.isfinite(high) else ":"  # dotted if open at one end
            axes["b"].plot(ends, [index] * 2, dashes, color=look["color"])
        else:
            axes["b"].text(1, index, " too few successes", va="center", color=look["color"])
        names[index] = f"{name}, M = {gain['best_layers']}"

    axes["a"].set(xlabel="layers $M$", ylabel=costs.OTT, yscale="log")
    style.log_x_at(axes["a"], data["layers"])
    style.title(axes["a"], "At the best sweeps, width and drift")
    axes["b"].axvline(1, color=style.GREY, lw=0.7)
    axes["b"].set_yticks(range(len(names)), names, parse_math=False)
    axes["b"].set(xlabel="speed-up of the best lift", xscale="log", ylim=(len(names) - 0.5, -0.5))
    axes["b"].xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes["b"].xaxis.set_major_formatter("{x:g}")
    axes["b"].xaxis.set_minor_formatter("")
    style.title(axes["b"], "Above 1, the lift helps")
    figure.legend(handles=[costs.UNBOUNDED_KEY], loc="outside lower center", ncols=2)
    return figure
