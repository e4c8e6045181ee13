"""The reported runs of the independent-set study."""

from typing import Any

import numpy as np
import pandas as pd

from mlift.lifting.lift import Lift
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.mis.algorithms import best_sets
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(
    settings: Settings, graphs: list[Graph], lifts: dict[str, Any], threads: int
) -> dict[str, Any]:
    """A row for each lift and length; `sets` holds each row's vertices."""
    cells = lifts["table"].to_dict("records")

    def run_one(index: int) -> list[tuple[dict[str, Any], np.ndarray]]:
        cell = cells[index]
        lift = Lift(graphs[cell["instance"]], lifts["permutations"][index])
        lengths = settings["sweeps"][cell["algorithm"]]
        sets = best_sets(lift, cell, lengths, derive_seed(cell["seed"], "runs"))
        return [
            (cell | {"sweeps": sweeps, "density": found.mean()}, np.flatnonzero(found))
            for sweeps, found in zip(lengths, sets, strict=True)
        ]

    results = [pair for pairs in in_threads(run_one, range(len(cells)), threads) for pair in pairs]
    return {
        "table": pd.DataFrame([row for row, _ in results]),
        "sets": [vertices.astype(np.int32) for _, vertices in results],
    }
