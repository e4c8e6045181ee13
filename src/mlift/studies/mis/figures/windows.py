"""Our control on Figure 5: how the thresholds depend on the densities that are fitted."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style
from mlift.studies.mis.figures.names import OF_THE_PAPER, THRESHOLD, look_of, name_of

_SHOWN = [*OF_THE_PAPER, "lifted_pt"]
_SHIFT = 0.012  # of the common densities, between the points of two algorithms


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 3.2, sharey=True)
    lowest, highest = data["lowest_density"].min(), data["highest_density"].max()
    panels = {
        "a": ("lowest_density", data["highest_density"] == highest),
        "b": ("highest_density", data["lowest_density"] == lowest),
    }
    data = style.estimates_of(data, "threshold")
    for panel, (end, in_panel) in panels.items():
        for place, name in enumerate(_SHOWN):
            own = data[data["algorithm"] == name]
            rows = own[in_panel[own.index] & own["constrained"]].sort_values(end)
            rows = rows.assign(x=rows[end] + (place - 2.5) * _SHIFT * (highest - lowest))
            style.with_intervals(
                axes[panel], rows, "x", label=name_of(own.iloc[0]), **look_of(name)
            )
        axes[panel].set_xlabel(f"{end.replace('_', ' ')} in the fit")
        axes[panel].locator_params(axis="x", nbins=5)
    axes["a"].set_ylabel(THRESHOLD)
    style.title(axes["a"], "Leaving out the low densities")
    style.title(axes["b"], "Leaving out the high densities")
    figure.legend(handles=axes["a"].containers, loc="outside lower center", ncols=3)
    return figure
