"""Figure 9: the 1-RSB potential, energy and complexity, on the ring of the authors' code."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style
from mlift.studies.cavity.figures import complexities

_PANELS = {"a": ("y", "phi"), "b": ("y", "energy"), "c": ("energy", "complexity")}
_TITLES = {"a": "The potential", "b": "The energy", "c": "Fewer metastable states on a lift"}
_REFERENCE_DASHES = ["--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ac;bc", 4.4, width_ratios=[1, 1.3])
    exact, references = (data[data["series"] == name] for name in ("exact", "reference"))
    wrapped = (data["kernel"] == "wrapped-ring") | (data["blocks"] == 1)
    curves = data[wrapped & (data["start"] == "integer")].groupby("blocks")
    for panel, (x, y) in _PANELS.items():
        complexities.plot_exact(axes[panel], exact, x, y)
        for index, (blocks, rows) in enumerate(curves):
            # The curves of many blocks coincide, so each is drawn smaller than the one before.
            look = style.look(index) | {"ms": max(6.5 - 1.2 * index, 2.5)}
            complexities.plot(axes[panel], rows, x, y, label=f"$B={blocks:g}$", **look)
        style.title(axes[panel], _TITLES[panel])
    lines = [
        axes["c"].axvline(row.energy, color=style.GREY, lw=0.6, ls=dashes, label=row.name, zorder=0)
        for row, dashes in zip(references.itertuples(), _REFERENCE_DASHES, strict=True)
    ]
    complexities.frame(axes["c"], exact)
    keys = [axes["c"].lines[0], *axes["c"].containers, complexities.UNSYNCHRONISED_KEY]
    figure.legend(handles=keys + lines, loc="outside lower center", ncols=4)
    return figure
