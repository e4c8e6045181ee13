"""The overlaps between blocks and between layers, after zero-temperature sweeps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.artifacts.steps import Settings
from mlift.dynamics.spins.runs import anneal
from mlift.lifting.lift import Lift
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.cavity.columns import DrawnLift
from mlift.studies.ensembles import Members
from mlift.studies.lifts import unpack_lifts


def run(
    settings: Settings, problems: Members | list[Ising], lifts: dict[str, Any]
) -> dict[str, Any]:
    found = [overlaps_on(settings, *pair) for pair in unpack_lifts(lifts, problems)]
    by_run = {name: np.array([one[name] for one in found]) for name in found[0]}
    means = {name: values.mean(axis=1) for name, values in by_run.items()}
    return {"table": lifts["table"].assign(**means)} | by_run


def overlaps_on(settings: Settings, row: DrawnLift, lift: Lift) -> dict[str, list[float]]:
    """Both kinds, for each run."""
    betas, seed = np.full(settings["spin_sweeps"], np.inf), derive_seed(row["seed"], "runs")
    runs = anneal(lift, betas, runs=settings["runs"], seed=seed)
    states = [runs.spins(run) for run in range(settings["runs"])]
    return {
        "overlap": [block_overlap(spins, row["blocks"]) for spins in states],
        "signed_overlap": [layer_overlap(spins) for spins in states],
    }


def layer_overlap(spins: NDArray[np.int8]) -> float:
    """The mean of q, with its sign, over distinct pairs of layers, as in the authors' code."""
    layers = len(spins)
    return float((np.mean(spins.sum(axis=0, dtype=np.int64) ** 2) - layers) / (layers**2 - layers))


def block_overlap(spins: NDArray[np.int8], blocks: int) -> float:
    """The mean of |q_bb′| over all pairs of blocks, as in the caption of the paper's Figure 7.

    Here q_bb′ = Σ_i x_ib x_ib′ / N. A block's spin is its majority, or on a tie its first.
    """
    layers = spins.reshape(blocks, -1, spins.shape[1]).astype(np.int64)
    majority = np.sign(2 * layers.sum(axis=1) + layers[:, 0])
    return float(np.abs(majority @ majority.T).mean() / spins.shape[1])
