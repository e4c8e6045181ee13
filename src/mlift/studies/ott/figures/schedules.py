"""Our control on Figure 4: annealing on the printed schedule, the authors', and a tuned one."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mlift.figures import costs, style
from mlift.studies.ott.figures.names import FAMILIES
from mlift.studies.ott.figures.pooled import PAPER_KEY, against_layers

_SCHEDULES = {
    "sa": "the printed schedule",
    "sa_cold": "both ends tuned",
    "sa_authors": "that of the authors' code",
}


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("abc", 2.8)
    keys = {}
    for panel, (family, name) in zip(axes.values(), FAMILIES.items(), strict=True):
        cases = style.estimates_of(data[data["family"] == family], "pooled")
        for solver, rows in cases.groupby("solver"):
            look = style.look(list(_SCHEDULES).index(solver))
            against_layers(panel, rows, look)
            keys[solver] = Line2D([], [], label=_SCHEDULES[solver], **look)
        panel.set(xlabel="layers $M$", yscale="log")
        if len(cases):
            style.log_x_at(panel, cases["layers"])
            name += f", $N={', '.join(map(str, cases['size'].unique()))}$"
        style.title(panel, name)
    axes["a"].set_ylabel(costs.OTT)
    handles = [*keys.values(), PAPER_KEY, costs.UNBOUNDED_KEY]
    figure.legend(handles=handles, loc="outside lower center", ncols=5, columnspacing=1)
    return figure
