"""Quenches on every lift of a file."""

from typing import Any

import numpy as np

from mlift.analysis.ground_states import Best
from mlift.dynamics.runs import quench
from mlift.lifting.lift import Lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.lifts import unpack_lifts
from mlift.studies.rows import Row
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(
    settings: Settings, ensembles: Ensembles, lifts: dict[str, Any], threads: int
) -> dict[str, Any]:
    """The table of lifts gains each lift's means; the arrays are indexed by [lift, run]."""
    table, pairs = lifts["table"], unpack_lifts(lifts, ensembles)

    def quench_one(pair: tuple[Row, Lift]) -> tuple[Any, ...]:
        row, lift = pair
        seed = derive_seed(row["seed"], "runs")
        runs = quench(lift, _cap(settings, row), runs=settings["runs"], seed=seed)
        best = Best.among(lift.problem, runs.energies.min(axis=1), runs.best_spins())
        return best, runs.energies.mean(axis=1), runs.sweeps, runs.converged

    bests, *columns = zip(*in_threads(quench_one, pairs, threads), strict=True)
    energy, sweeps, converged = map(np.array, columns)
    records = Records(ensembles)
    for (row, _), best in zip(pairs, bests, strict=True):
        records.add(row["ensemble"], row["instance"], best)
    means = {"energy": energy, "sweeps": sweeps, "capped": ~converged}
    means["settled_energy"] = energy * converged  # runs that hit the cap count as 0
    table = table.assign(median_sweeps=np.median(sweeps, axis=1))  # which capped runs cannot move
    return {
        "table": table.assign(**{name: values.mean(axis=1) for name, values in means.items()}),
        "energy": energy,
        "sweeps": sweeps,
        "converged": converged,
        "records": records.packed(),
    }


def _cap(settings: Settings, row: Row) -> int:
    """Mere copies converge at once or never, and in the second case every spin keeps moving."""
    lower = {"copies_sweeps": row["copies"], "figure3_sweeps": row["tuned"]}
    return min(settings[key] for key, applies in (lower | {"max_sweeps": True}).items() if applies)
