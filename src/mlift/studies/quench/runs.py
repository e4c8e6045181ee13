"""Quenches on every lift of a file."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.ground_states import Best
from mlift.dynamics.spins.runs import quench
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
    """The table of lifts gains each lift's means; the arrays are indexed by [lift, run], and
    hold zeros past a lift's own number of `runs`."""
    table, pairs = lifts["table"], unpack_lifts(lifts, ensembles)

    bests, *columns = zip(*in_threads(partial(quench_lift, settings), pairs, threads), strict=True)
    energy, sweeps, converged = columns
    records = Records(ensembles)
    for (row, _), best in zip(pairs, bests, strict=True):
        records.add(row["ensemble"], row["instance"], best)
    means = pd.DataFrame(map(means_of, energy, sweeps, converged), index=table.index)
    return {
        "table": table.join(means),
        "energy": _stacked(energy),
        "sweeps": _stacked(sweeps),
        "converged": _stacked(converged),
        "records": records.packed(),
    }


def quench_lift(
    settings: Settings, pair: tuple[Row, Lift]
) -> tuple[Best, NDArray, NDArray, NDArray]:
    """The best state, and each run's mean energy, its sweeps and whether it converged."""
    row, lift = pair
    runs = quench(
        lift, _cap(settings, row), runs=row["runs"], seed=derive_seed(row["seed"], "runs")
    )
    best = Best.among(lift.problem, runs.energies.min(axis=1), runs.best_spins())
    return best, runs.energies.mean(axis=1), runs.sweeps, runs.converged


def means_of(energy: NDArray, sweeps: NDArray, converged: NDArray) -> Row:
    return {
        "median_sweeps": np.median(sweeps),  # which capped runs cannot move
        "energy": energy.mean(),
        "sweeps": sweeps.mean(),
        "capped": np.mean(~converged),
        "settled_energy": np.mean(energy * converged),  # runs that hit the cap count as 0
    }


def _stacked(rows: tuple[NDArray, ...]) -> NDArray:
    longest = max(map(len, rows))
    return np.array([np.pad(row, (0, longest - len(row))) for row in rows])


def _cap(settings: Settings, row: Row) -> int:
    """Mere copies converge at once or never, and in the second case every spin keeps moving."""
    cap = settings["max_sweeps"]
    return min(cap, settings["copies_sweeps"]) if row["copies"] else cap
