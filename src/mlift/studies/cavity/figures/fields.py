"""Our controls on Figure 9: one block with real-valued fields, and the printed ring."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style
from mlift.studies.cavity.figures import complexities

_AXES = "energy", "complexity"


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 3.2, sharey=True)
    exact, curves = (data[data["series"] == name] for name in ("exact", "population"))
    one, most = (curves[curves["blocks"] == b] for b in (1, curves["blocks"].max()))
    compared = {
        "$B=1$, integer fields": one[one["start"] == "integer"],
        "$B=1$, real-valued fields": one[one["start"] == "real"],
        f"$B={curves['blocks'].max():g}$": most[most["kernel"] == "wrapped-ring"],
    }
    printed = curves[(curves["kernel"] == "ring") & (curves["blocks"] > 1)].groupby("blocks")
    panels = {"a": compared, "b": {f"$B={blocks:g}$": rows for blocks, rows in printed}}
    for panel, series in panels.items():
        complexities.plot_exact(axes[panel], exact, *_AXES)
        for index, (label, rows) in enumerate(series.items()):
            size = 6.5 if index == 1 else 3.5  # the third curve lies on the second
            complexities.plot(axes[panel], rows, *_AXES, label, ms=size, **style.look(index))
        complexities.frame(axes[panel], exact)
        handles, _ = axes[panel].get_legend_handles_labels()
        axes[panel].legend(handles=handles + [complexities.UNSYNCHRONISED_KEY] * (panel == "b"))
    axes["b"].set_ylabel("")
    style.title(axes["a"], "One block with real-valued fields")
    style.title(axes["b"], "On the printed ring, which is not wrapped")
    return figure
