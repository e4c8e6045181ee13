"""What the figures of the 1-RSB curves share."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mlift.figures import style

_LABELS = {
    "y": "Parisi parameter $y$",
    "phi": r"potential $\Phi$",
    "energy": "energy $U$",
    "complexity": r"complexity $\Sigma$, in units of $10^{-4}$",
}
_TO_95_PERCENT = 2.09  # Student's t for the 20 batches behind each standard error
_UNIT = 1e-4
UNSYNCHRONISED_KEY = Line2D(
    [], [], color=style.GREY, marker="o", mfc="white", ls="", label="not synchronised"
)


def plot(axes: Axes, rows: pd.DataFrame, x: str, y: str, label: str, **look: Any) -> None:
    rows = _shown(rows, y)
    errors = [_TO_95_PERCENT * rows[f"{name}_error"] if name != "y" else None for name in (y, x)]
    axes.errorbar(rows[x], rows[y], *errors, label=label, lw=0.6, **look)
    apart = rows[rows["synchronised"] == 0]
    axes.plot(apart[x], apart[y], ls="", mfc="white", zorder=4, **look)


def plot_exact(axes: Axes, exact: pd.DataFrame, x: str, y: str) -> None:
    axes.plot(*_shown(exact, y)[[x, y]].to_numpy().T, "k", label="$B=1$, exact")
    axes.set(xlabel=_LABELS[x], ylabel=_LABELS[y])


def frame(axes: Axes, exact: pd.DataFrame) -> None:
    """Below Σ = 0 there are no states, so a curve only has to be seen to cross."""
    rows = _shown(exact, "complexity")
    peak = rows["complexity"].max()
    energies = rows.loc[rows["complexity"] > -0.3 * peak, "energy"]
    axes.axhline(0, color="black", lw=0.4)
    axes.set(ylim=(-0.15 * peak, 1.1 * peak), xlim=(energies.min(), energies.max() + 2e-4))
    axes.locator_params(axis="x", nbins=5)


def _shown(rows: pd.DataFrame, y: str) -> pd.DataFrame:
    """Only the physical branch of Σ counts states."""
    if y != "complexity":
        return rows
    own = rows[rows["physical"] != 0]
    return own.assign(**{name: own[name] / _UNIT for name in ("complexity", "complexity_error")})
