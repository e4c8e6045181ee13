"""The overlap between blocks after zero-temperature sweeps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.dynamics.spins.runs import anneal
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.lifts import unpack_lifts
from mlift.studies.steps import Settings


def run(settings: Settings, problems: list[Ising], lifts: dict[str, Any]) -> dict[str, Any]:
    overlaps, betas = [], np.full(settings["spin_sweeps"], np.inf)
    for row, lift in unpack_lifts(lifts, problems):
        runs = anneal(lift, betas, runs=settings["runs"], seed=derive_seed(row["seed"], "runs"))
        ends = map(runs.spins, range(settings["runs"]))
        overlaps.append([block_overlap(spins, row["blocks"]) for spins in ends])
    return {
        "table": lifts["table"].assign(overlap=np.mean(overlaps, axis=1)),
        "overlap": np.array(overlaps),
    }


def block_overlap(spins: NDArray[np.int8], blocks: int) -> float:
    """The mean of |q_bb′| over all pairs. A block's spin is its majority, or on a tie its first."""
    layers = spins.reshape(blocks, -1, spins.shape[1]).astype(np.int64)
    majority = np.sign(2 * layers.sum(axis=1) + layers[:, 0])
    return float(np.abs(majority @ majority.T).mean() / spins.shape[1])
