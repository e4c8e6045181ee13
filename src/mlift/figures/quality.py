"""How far each tool is behind the best answer, against its time."""

import string
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mlift.figures import style

_COLUMNS = 3
_GREEDY: dict[str, Any] = {"color": style.GREY, "ls": ":"}


def draw(data: pd.DataFrame) -> Figure:
    kinds = list(data.groupby("kind", sort=False))
    letters = string.ascii_lowercase[: max(len(kinds), 1)]
    rows = [
        letters[i : i + _COLUMNS].ljust(_COLUMNS, ".") for i in range(0, len(letters), _COLUMNS)
    ]
    figure, axes = style.panels(";".join(rows), 1.8 * len(rows))
    for letter, (kind, own) in zip(letters, kinds, strict=False):
        panel = axes[letter]
        greedy, searches = own[own["solver"] == "greedy"], own[own["solver"] != "greedy"]
        panel.axhline(greedy["behind"].mean(skipna=False), **_GREEDY)
        for index, (solver, runs) in enumerate(searches.groupby("solver", sort=False)):
            points = runs.groupby("limit")[["seconds", "behind"]].agg(
                lambda x: x.mean(skipna=False)
            )
            label = (
                str(solver).replace("dwave-samplers, ", "dwave ").replace("neighbourhoods", "VNS")
            )
            label += ": no answer" * bool(points["behind"].isna().all())
            panel.plot(points["seconds"], points["behind"], label=label, **style.look(index))
        top = max(own["behind"].max(), 1)
        panel.set_yscale("symlog", linthresh=1, linscale=0.5)
        panel.set(xscale="log", ylim=(-0.2, top**1.5 * 8))
        style.log_x_at(panel, own["limit"])
        decades = int(np.log10(panel.get_ylim()[1]))
        panel.set_yticks([0, *10.0 ** np.arange(0, decades + 1, 1 + decades // 6)])
        panel.legend(loc="upper right", borderaxespad=0, labelspacing=0.2)
        style.title(panel, str(kind).replace("a network with hubs", "a network"))
    figure.legend(
        handles=[Line2D([], [], label="one greedy pass", **_GREEDY)], loc="outside upper right"
    )
    figure.supxlabel("seconds on one core", size="medium")
    figure.supylabel("distance from the best answer, in the objective's units", size="medium")
    return figure
