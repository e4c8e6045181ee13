"""Quenches on every lift of a file."""

from typing import Any

import numpy as np

from mlift.analysis.ground_states import Best
from mlift.dynamics.runs import quench
from mlift.lifting.lift import Lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(
    settings: Settings, ensembles: Ensembles, lifts: dict[str, Any], threads: int
) -> dict[str, Any]:
    """The table of lifts gains each lift's means; the arrays are indexed by [lift, run]."""
    table = lifts["table"]
    rows = table.to_dict("records")

    def quench_one(index: int) -> tuple[Any, ...]:
        row = rows[index]
        problem = ensembles[row["ensemble"]][row["instance"]]
        lift = Lift(problem, lifts["permutations"][index])
        seed = derive_seed(row["seed"], "runs")
        runs = quench(lift, settings["max_sweeps"], runs=settings["runs"], seed=seed)
        best = Best.among(problem, runs.energies.min(axis=1), runs.best_spins())
        return best, runs.energies.mean(axis=1), runs.sweeps, runs.converged

    bests, *columns = zip(*in_threads(quench_one, range(len(rows)), threads), strict=True)
    energy, sweeps, converged = map(np.array, columns)
    records = Records(ensembles)
    for row, best in zip(rows, bests, strict=True):
        records.add(row["ensemble"], row["instance"], best)
    means = {"energy": energy, "sweeps": sweeps, "capped": ~converged}
    table = table.assign(median_sweeps=np.median(sweeps, axis=1))  # which capped runs cannot move
    return {
        "table": table.assign(**{name: values.mean(axis=1) for name, values in means.items()}),
        "energy": energy,
        "sweeps": sweeps,
        "converged": converged,
        "records": records.packed(),
    }
