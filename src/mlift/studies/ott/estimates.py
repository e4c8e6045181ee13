"""From counts of successes to OTT against M, and to the speed-up of the chosen lift."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mlift.analysis import ott
from mlift.studies.ott.cells import GRID_KEYS, readout_columns, run_operations
from mlift.studies.ott.fit_columns import AtLayers, Overall
from mlift.studies.rows import interval_in, joined, named_interval, pick


class Comparison(NamedTuple):
    """One ensemble and solver."""

    by_layers: list[AtLayers]
    overall: Overall
    counts: dict[int, ott.Counts]  # at each M, on the instances that all have
    best_costs: ott.Costs  # of the chosen lift
    seed: int  # of the resamples


def counts_of(runs: pd.DataFrame, readout: str = "quenched") -> ott.Counts:
    """`runs` holds one cell: a row per lift, with the energy to reach in the column `ground`."""
    lowest, hits = readout_columns(readout)
    successes = runs[hits].where(runs[lowest] <= runs["ground"], 0)
    by_instance = (
        column.groupby(runs["instance"].to_numpy()) for column in (successes, runs["runs"])
    )
    totals = [column.sum().to_numpy(np.int64) for column in by_instance]
    return ott.Counts(totals[0], totals[1], run_operations(runs.iloc[0], readout))


def compare_layers(runs: pd.DataFrame, seed: int, readout: str = "quenched") -> Comparison:
    """The best M > 1 is the scan's choice, so the reported runs play no part in it.

    All is on the instances that every M has, but for the pooled costs, which use all there are.
    """
    by_layers: dict[int, AtLayers] = {}
    counts, costs, medians = {}, {}, {}
    last_shared = runs.groupby("layers")["instance"].max().min()
    for layers, rows in runs.groupby("layers"):
        shared = rows[rows["instance"] <= last_shared]
        counts[layers] = successes, made, _ = counts_of(shared, readout)
        costs[layers], cell = ott.instance_costs(*counts[layers]), rows.iloc[0]
        medians[layers] = ott.median_cost(costs[layers], seed)
        by_layers[layers] = joined(
            {"layers": layers},
            medians[layers]._asdict(),
            {"plain_minimum": cell["plain_minimum"]},
            pick(cell, [*GRID_KEYS, "longest_tried"]),
            {
                "instances": len(made),
                "censored": int((successes == 0).sum()),
                "runs": int(made.sum()),
                "successes": int(successes.sum()),
            },
            named_interval("pooled", ott.pooled_cost(*counts_of(rows, readout), seed)),
            {"pooled_instances": rows["instance"].nunique(), "edges": cell["edges"]},
        )
    scores = runs.groupby("layers")["score"].first()
    best, optimal = scores.drop(1).idxmin(), scores.idxmin()
    unlifted, lifted = by_layers[1], by_layers[best]
    plain = np.array([row["plain_minimum"] for row in by_layers.values()])
    most_layers = ["higher layers: not tried"] if best == max(by_layers) else []
    overall: Overall = joined(
        named_interval("unlifted", medians[1]),
        named_interval("lifted", medians[best]),
        {
            "best_layers": best,
            "optimal_layers": optimal if np.isfinite(by_layers[optimal]["value"]) else np.nan,
        },
        _prefixed("best", lifted, GRID_KEYS),
        _prefixed("unlifted", unlifted, GRID_KEYS[2:]),
        named_interval("speed_up", ott.speed_up(costs[1], costs[best], seed)),
        {"plain_speed_up": plain[0] / plain.min() if np.isfinite(plain[0]) else np.nan},
        named_interval("pooled_unlifted", interval_in(unlifted, "pooled")),
        named_interval("pooled_lifted", interval_in(lifted, "pooled")),
        named_interval("pooled_speed_up", ott.pooled_speed_up(counts[1], counts[best], seed)),
        {
            "instances": unlifted["instances"],
            "pooled_instances": unlifted["pooled_instances"],
            "unlifted_edges": unlifted["edges"],
            "best_edges": "; ".join(filter(None, [lifted["edges"], *most_layers])),
        },
    )
    return Comparison(list(by_layers.values()), overall, counts, costs[best], seed)


def _prefixed(prefix: str, row: AtLayers, keys: list[str]) -> Any:
    return {f"{prefix}_{key}": value for key, value in pick(row, keys).items()}
