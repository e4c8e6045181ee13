"""Operations to target: the data of Figure 4, Table I and the other ways to score annealing."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from mlift.analysis.ott import pooled_cost
from mlift.seeds import derive_seed
from mlift.studies.ott.cells import READOUTS
from mlift.studies.ott.cost_ratios import cost_ratios
from mlift.studies.ott.estimates import compare_layers, counts_of
from mlift.studies.ott.fit_columns import ByReading, Fitted
from mlift.studies.ott.layers import Cases, against_layers, growth_of
from mlift.studies.ott.paper import PAPER
from mlift.studies.ott.slopes import slopes_of
from mlift.studies.rows import joined, named_interval

_READING_KEYS = ["family", "size", "reading", "sweeps"]
_READING_VALUES = ["readout", "successes", "pooled", "pooled_low", "pooled_high", "paper"]


def fit(measured: Any) -> Fitted:
    points, sizes, headlines, readouts, by_layers, slopes = (list[Any]() for _ in range(6))
    cases: Cases = {}
    for (family, solver), runs in measured["runs"].groupby(["family", "solver"]):
        published = PAPER[family, solver.partition("_")[0]]
        paper = {f"paper_{key}": value for key, value in published._asdict().items()}
        shown = published.size if published.size in runs["size"].array else runs["size"].max()
        by_size = cases[family, solver] = {}
        for size, rows in runs.groupby("size"):
            labels = {"family": family, "solver": solver, "size": size}
            seed = derive_seed(measured["parameters"]["seed"], labels)
            case = by_size[size] = compare_layers(rows, seed)
            marks = {"in_table": size == shown, "best_layers": case.overall["optimal_layers"]}
            points += [{**labels, **row, **marks, **paper} for row in case.by_layers]
            sizes.append({**labels, **case.overall})
            if size != shown:
                continue
            headlines.append({**labels, **case.overall, **paper})
            for readout in READOUTS[: 1 if solver == "quench" else None]:
                read = case if readout == "quenched" else compare_layers(rows, seed, readout)
                scored = {**labels, "readout": readout}
                by_layers += [{**scored, **row} for row in against_layers(read, published.layers)]
                if solver != "quench":
                    readouts.append({**scored, **read.overall, **paper})
        if len(by_size) > 1:
            slopes += [{"family": family, "solver": solver, **row} for row in slopes_of(by_size)]
    readings = pd.DataFrame(
        _readings(measured["readings"], measured["parameters"]["seed"]),
        columns=_READING_KEYS + _READING_VALUES,
    )
    figure4 = pd.DataFrame(points)
    annealed = figure4[figure4["in_table"] & (figure4["solver"] != "quench")]
    return {
        "figure4": figure4,
        "schedules": annealed.reset_index(drop=True),
        "table1": pd.DataFrame(headlines),
        "speed_ups": pd.DataFrame(sizes),
        "readouts": pd.DataFrame(readouts) if readouts else pd.DataFrame(columns=["readout"]),
        "readings": readings,
        "cost_ratios": cost_ratios(headlines, readouts, readings),
        "against_layers": pd.DataFrame(by_layers),
        "growth": pd.DataFrame([growth_of(cases)]),
        "slopes": pd.DataFrame(slopes) if slopes else pd.DataFrame(columns=["law"]),
    }


def _readings(runs: pd.DataFrame, seed: int) -> Iterator[ByReading]:
    for values, rows in runs.groupby(_READING_KEYS, sort=False) if len(runs) else ():
        labels: Any = dict(zip(_READING_KEYS, values, strict=True))
        for readout in READOUTS:
            counts = counts_of(rows, readout)
            yield joined(
                labels,
                {"readout": readout, "successes": counts.successes.sum()},
                named_interval("pooled", pooled_cost(*counts, derive_seed(seed, labels))),
                {"paper": PAPER[labels["family"], "sa"].unlifted},
            )


FITS = {"ott": fit}
