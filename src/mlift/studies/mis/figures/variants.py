"""Our control on Figure 5: every wiring and number of layers, by the work that a density costs."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style
from mlift.studies.mis.figures.names import horizontal, look_of, name_of


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 3.6, sharex=True, sharey=True)
    for name, rows in data.groupby("algorithm", sort=False):
        first = rows.iloc[0]
        panel = axes["b" if first["replicas"] > 1 else "a"]
        horizontal(panel, rows, rows["reads"], lw=0.5, label=name_of(first), **look_of(name))
    left, right = data["value"].quantile(0.12), data["high"].max()
    for panel, title in zip(axes.values(), ["Annealing", "Tempering"], strict=True):
        panel.set(
            xlabel=r"density $\rho$", yscale="log", xlim=(left, right + 0.05 * (right - left))
        )
        panel.locator_params(axis="x", nbins=5)
        panel.legend(loc="upper left")
        style.title(panel, title)
    axes["a"].set_ylabel("edges read, in all layers and replicas")
    return figure
