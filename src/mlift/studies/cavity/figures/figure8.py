"""Figure 8: BP on a lift, kicked out of a metastable Bethe state and into a lower one."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style

_LIFT = style.COLOURS[1]


def draw(data: pd.DataFrame) -> Figure:
    figure, axes = style.panels("ab", 2.7)
    path = data[(data["series"] == "trajectory") & (data["dynamics"] == "lifted")]
    axes["a"].set(xlabel="iteration of BP", ylabel=r"their difference $\|\delta\|$")
    axes["b"].set(xlabel="iteration of BP", ylabel="its distance from the state")
    style.title(axes["b"], "Meanwhile their mean leaves for a lower state")
    if path.empty:
        style.title(axes["a"], "No metastable state was found")
        return figure
    style.title(axes["a"], "After a kick, the blocks come to agree again")
    axes["a"].semilogy(path["iteration"], path["spread"], color=_LIFT)
    axes["b"].plot(path["iteration"], path["distance"], color=_LIFT, label="BP on the lift")
    axes["b"].axhline(0, color=style.COLOURS[0], ls="--", label="the metastable state")
    last = path.iloc[-1]
    label = f"the end, whose free energy differs by {last['free_energy']:+.2f}".replace("-", "−")
    axes["b"].plot(last["iteration"], last["distance"], "o", color="black", ms=5, label=label)
    figure.legend(loc="outside lower center", ncols=3)
    return figure
