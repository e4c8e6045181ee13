"""How the study's algorithms are called and drawn in its figures."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from mlift.figures import style

# The undirected wiring stands for the paper's lift, since it leaves the update rule as it is.
OF_THE_PAPER = ["sa", "rsa", "pt", "undirected_sa", "undirected_pt"]
_OTHERS = ["lifted_pt", "lifted_sa", "lifted_sa_synchronised", "lifted_sa_m3", "lifted_pt_m2"]
THRESHOLD = r"threshold density $\rho_\mathrm{alg}$"


def look_of(algorithm: str) -> dict[str, Any]:
    return style.look([*OF_THE_PAPER, *_OTHERS].index(algorithm))


def name_of(row: pd.Series) -> str:
    if row["algorithm"] == "rsa":
        return f"μRSA, $R={row['layers']}$"
    name = "μPT" if row["replicas"] > 1 else "μSA"
    if row["layers"] == 1:
        return name
    variant = "synchronised" if row["algorithm"].endswith("synchronised") else row["wiring"]
    return f"{name}, $M={row['layers']}$, {variant}"


def horizontal(axes: Axes, rows: pd.DataFrame, heights: Any, **look: Any) -> None:
    """The column `value` along x, with its interval."""
    axes.errorbar(rows["value"], heights, xerr=style.bars(rows), elinewidth=0.9, **look)
