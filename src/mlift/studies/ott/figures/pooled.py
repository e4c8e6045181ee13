"""What the figures of pooled costs share."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mlift.figures import costs, style

_STAR: Any = {"marker": "*", "ms": 8, "mec": "black", "mew": 0.4, "ls": "", "zorder": 5}
PAPER_KEY = Line2D([], [], color=style.GREY, label="the paper's Table I", **_STAR)


def star(look: dict[str, Any]) -> dict[str, Any]:
    """The paper's value for a curve with this look. It is hollow if the curve's markers are."""
    hollow = {"mfc": "white", "mec": look["color"], "mew": 0.8} if "mfc" in look else {}
    return _STAR | {"color": look["color"]} | hollow


def against_layers(axes: Axes, rows: pd.DataFrame, look: dict[str, Any]) -> None:
    """One solver at one size, with the paper's two costs if it has that case."""
    costs.plot(axes, rows, "layers", look)
    first = rows.iloc[0]
    if first["solver"] in ("quench", "sa") and first["size"] == first["paper_size"]:
        ends = first[["paper_unlifted", "paper_lifted"]]
        axes.plot([1, first["paper_layers"]], ends, **star(look))
