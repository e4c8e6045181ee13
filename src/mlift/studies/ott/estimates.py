"""From counts of successes to OTT against M, and to the speed-up of the chosen lift."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from mlift.analysis import ott
from mlift.studies.ott.cells import GRID_KEYS, run_operations
from mlift.studies.rows import Row, pick


class Comparison(NamedTuple):
    """One ensemble and solver."""

    by_layers: list[Row]
    overall: Row


def compare_layers(runs: pd.DataFrame, seed: int) -> Comparison:
    """`runs` has a row per lift, with the column `successes`.

    The best M > 1 is the scan's choice, so the reported runs play no part in it.
    """
    by_layers, costs = {}, {}
    for layers, rows in runs.groupby("layers"):
        cell, counts = rows.iloc[0], rows.groupby("instance")[["successes", "runs"]].sum()
        costs[layers] = ott.instance_costs(
            counts["successes"], counts["runs"], run_operations(cell)
        )
        by_layers[layers] = {
            "layers": layers,
            **ott.median_cost(costs[layers], seed)._asdict(),
            "plain_minimum": cell["plain_minimum"],
            **pick(cell, [*GRID_KEYS, "longest_tried"]),
            "instances": len(counts),
            "censored": int((counts["successes"] == 0).sum()),
            "runs": int(counts["runs"].sum()),
            "successes": int(counts["successes"].sum()),
        }
    scores = runs.groupby("layers")["score"].first()
    best, optimal = scores.drop(1).idxmin(), scores.idxmin()
    gain = ott.speed_up(costs[1], costs[best], seed)
    plain = np.array([row["plain_minimum"] for row in by_layers.values()])
    overall = {
        **_interval("unlifted", by_layers[1]),
        **_interval("lifted", by_layers[best]),
        "best_layers": best,
        "optimal_layers": optimal if np.isfinite(by_layers[optimal]["value"]) else np.nan,
        **{f"best_{key}": by_layers[best][key] for key in GRID_KEYS},
        "unlifted_sweeps": by_layers[1]["sweeps"],
        **_interval("speed_up", gain._asdict()),
        "plain_speed_up": plain[0] / plain.min() if np.isfinite(plain[0]) else np.nan,
    }
    return Comparison(list(by_layers.values()), overall)


def _interval(name: str, estimate: Row) -> Row:
    return {name: estimate["value"]} | {f"{name}_{end}": estimate[end] for end in ("low", "high")}
