"""How far each tool is behind the best answer, against its time."""

import string

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style

_COLUMNS = 3


def draw(data: pd.DataFrame) -> Figure:
    kinds = list(data.groupby("kind", sort=False))
    letters = string.ascii_lowercase[: max(len(kinds), 1)]
    rows = [
        letters[i : i + _COLUMNS].ljust(_COLUMNS, ".") for i in range(0, len(letters), _COLUMNS)
    ]
    figure, axes = style.panels(";".join(rows), 1.8 * len(rows))
    for letter, (kind, own) in zip(letters, kinds, strict=False):
        panel = axes[letter]
        for index, (solver, runs) in enumerate(own.groupby("solver", sort=False)):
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
        panel.yaxis.set_major_formatter("{x:g}")
        panel.legend(loc="upper right", borderaxespad=0, labelspacing=0.2)
        style.title(panel, str(kind))
    figure.supxlabel("seconds on one core", size="medium")
    figure.supylabel("distance from the best answer, in the objective's units", size="medium")
    return figure
