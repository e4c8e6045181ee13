"""Operations to target, as every figure draws them."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mlift.figures import style

OTT = "operations to target"
_ARROW: Any = {"marker": r"$\uparrow$", "ms": 7, "ls": ""}
UNBOUNDED_KEY = Line2D([], [], color=style.GREY, label="no upper bound", **_ARROW)


def plot(axes: Axes, rows: pd.DataFrame, x: str, look: dict[str, Any]) -> None:
    """Medians with their intervals, and lower bounds as arrows."""
    style.with_intervals(axes, rows, x, **look)
    bounded = rows[rows["value"].isna()]
    axes.plot(bounded[x], bounded["low"], color=look["color"], **_ARROW)
    endless = rows[rows["high"] == float("inf")]
    axes.plot(endless[x], 1.5 * endless["value"], color=look["color"], **_ARROW)
