"""The overlap between blocks after zero-temperature sweeps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.spins.runs import anneal
from mlift.lifting.lift import Lift
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.lifts import unpack_lifts
from mlift.studies.rows import Row
from mlift.studies.steps import Settings


def run(settings: Settings, problems: list[Ising], lifts: dict[str, Any]) -> dict[str, Any]:
    overlaps = [overlaps_on(settings, *pair) for pair in unpack_lifts(lifts, problems)]
    return {
        "table": lifts["table"].assign(overlap=np.mean(overlaps, axis=1)),
        "overlap": np.array(overlaps),
    }


def overlaps_on(settings: Settings, row: Row, lift: Lift) -> list[float]:
    """One for each run."""
    betas, seed = np.full(settings["spin_sweeps"], np.inf), derive_seed(row["seed"], "runs")
    runs = anneal(lift, betas, runs=settings["runs"], seed=seed)
    return [block_overlap(runs.spins(run), row["blocks"]) for run in range(settings["runs"])]


def block_overlap(spins: NDArray[np.int8], blocks: int) -> float:
    """The mean of |q_bb′| over all pairs. A block's spin is its majority, or on a tie its first."""
    layers = spins.reshape(blocks, -1, spins.shape[1]).astype(np.int64)
    majority = np.sign(2 * layers.sum(axis=1) + layers[:, 0])
    return float(np.abs(majority @ majority.T).mean() / spins.shape[1])
