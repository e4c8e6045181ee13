"""The reported runs of the independent-set study."""

from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from mlift.lifting.lift import Lift
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.lifts import unpack_lifts
from mlift.studies.mis.algorithms import best_sets
from mlift.studies.rows import Row
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(
    settings: Settings, graphs: list[Graph], lifts: dict[str, Any], threads: int
) -> dict[str, Any]:
    """A row for each lift and length; `sets` holds each row's vertices."""

    def run_one(pair: tuple[Row, Lift]) -> list[tuple[Row, np.ndarray]]:
        cell, lift = pair
        lengths = settings["sweeps"][cell["algorithm"]]
        sets = best_sets(lift, cell, lengths, derive_seed(cell["seed"], "runs"))
        return [
            (cell | {"sweeps": sweeps, "density": found.mean()}, np.flatnonzero(found))
            for sweeps, found in zip(lengths, sets, strict=True)
        ]

    results = list(chain.from_iterable(in_threads(run_one, unpack_lifts(lifts, graphs), threads)))
    return {
        "table": pd.DataFrame([row for row, _ in results]),
        "sets": [vertices.astype(np.int32) for _, vertices in results],
    }
