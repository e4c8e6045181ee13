"""The benchmark's ratios beside their goals."""

import pandas as pd
from matplotlib.figure import Figure

from mlift.figures import style


def draw(data: pd.DataFrame) -> Figure:
    ratios = data[data["bound"] == "at least"].reset_index(drop=True)
    figure, axes = style.panels("a", 1.0 + 0.22 * len(ratios))
    panel = axes["a"]
    for index, (group, rows) in enumerate(ratios.groupby("group", sort=False)):
        bars = panel.barh(rows.index, rows["value"], color=style.COLOURS[index], label=group)
        panel.bar_label(bars, [f"{value:.3g}×" for value in rows["value"]], padding=4)
    panel.plot(ratios["goal"], ratios.index, "k|", ms=10, mew=1.5, label="goal")
    panel.set_yticks(ratios.index, ratios["work"])
    panel.set(xscale="log", xlabel="speed, as a multiple of the faster peer or of the baseline")
    panel.set_xlim(0.5, 3 * max([1, *ratios["value"]]))
    panel.invert_yaxis()
    figure.legend(loc="outside lower center", ncols=5)
    return figure
