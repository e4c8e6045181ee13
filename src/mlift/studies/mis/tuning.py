"""Choosing an algorithm's potentials, width and γ, on instances that the result does not use."""

from typing import Any

import pandas as pd

from mlift.analysis.halving import best_by_halving
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.mis.algorithms import best_sets
from mlift.studies.mis.lifts import lift_for
from mlift.studies.rows import Row, combinations, pick
from mlift.studies.steps import Settings
from mlift.threads import in_threads

GRID_KEYS = ["lowest_potential", "highest_potential", "width", "gamma"]


def tune(settings: Settings, graphs: list[Graph], threads: int) -> dict[str, Any]:
    """The cell with the highest mean density after `tuning_sweeps`. Each round doubles the runs."""
    fixed = pick(settings, ["algorithm", "layers", "replicas"])
    cells = combinations(fixed, {key: settings[f"{key}s"] for key in GRID_KEYS})
    rows: list[Row] = []

    def measure(trial: Row) -> Row:
        graph = graphs[trial["run"] % len(graphs)]
        seed = derive_seed(settings["seed"], "mis tuning", trial)
        lift = lift_for(graph, trial, seed)
        (found,) = best_sets(lift, trial, [settings["tuning_sweeps"]], seed)
        return trial | {"density": found.mean()}

    def score(alive: list[Row], round_number: int) -> list[float]:
        """Minus the mean over all rounds so far: the survivors have all had the same runs."""
        done, wanted = (settings["runs"] * (2**n - 1) for n in (round_number, round_number + 1))
        trials = [cell | {"run": run} for cell in alive for run in range(done, wanted)]
        rows.extend(in_threads(measure, trials, threads))
        means = pd.DataFrame(rows).groupby(GRID_KEYS)["density"].mean()
        return [-means[tuple(cell[key] for key in GRID_KEYS)] for cell in alive]

    return {"choice": best_by_halving(cells, score)[0], "table": pd.DataFrame(rows)}
