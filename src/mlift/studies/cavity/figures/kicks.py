"""Our control on Figure 8: where BP ends after a kick, with the lift and without."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style

_DYNAMICS = {"unlifted": "no lift", "lifted": "lift"}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("a", 2.6)
    figure.set_figwidth(0.6 * style.WIDTH)
    for index, (dynamics, label) in enumerate(_DYNAMICS.items()):
        rows, colour = data[data["dynamics"] == dynamics], style.COLOURS[index]
        places = np.arange(len(rows)) + 0.4 * index - 0.2
        axes["a"].bar(places, rows["value"], 0.38, yerr=style.bars(rows), color=colour, label=label)
        axes["a"].set_xticks(range(len(rows)), rows["outcome"])
    states, instances = data[["states", "instances"]].iloc[0]
    axes["a"].set(xlabel="where BP ends, in free energy", ylabel="share of kicks", ylim=(0, 1.05))
    axes["a"].set_title(f"{states:g} metastable states, from {instances:g} instances")
    axes["a"].legend(loc="upper right")
    return figure
