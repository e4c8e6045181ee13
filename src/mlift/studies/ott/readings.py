"""Other ways to read the paper's annealing schedule, each tried without a lift."""

import math
from itertools import chain
from typing import Any

import pandas as pd

from mlift.dynamics.spins.schedules import PAPER_ACCEPTANCES
from mlift.lifting.lift import unlifted
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.ott.cells import POINT_KEYS, run_operations
from mlift.studies.ott.trials import Tally, trials_for
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings
from mlift.threads import in_threads

READINGS: dict[str, Row] = {
    "as printed": {"hot_factor": 1.0, "cold_factor": 1.0},
    "twice as cold": {"hot_factor": 2.0, "cold_factor": 2.0},  # as if ΔE were |H|, and not 2|H|
    "geometric Metropolis": {  # from acceptance 0.8 to 0.001
        "hot_factor": math.log(0.8) / math.log(PAPER_ACCEPTANCES[0]),
        "cold_factor": math.log(0.001) / math.log(PAPER_ACCEPTANCES[1]),
        "geometric": True,
        "metropolis": True,
    },
}


def run(settings: Settings, ensembles: Ensembles, threads: int) -> dict[str, Any]:
    name = settings["ensemble"]

    def run_instance(instance: int) -> list[tuple[Row, Tally]]:
        problem, found = ensembles[name][instance], []
        trials = trials_for(problem, settings, instance, settings["seed"], all_readouts=True)
        for reading, schedule in READINGS.items():
            for sweeps in settings["sweeps"]:
                row = pick(settings, POINT_KEYS)
                row |= {"reading": reading, "sweeps": sweeps, "instance": instance}
                seed = derive_seed(settings["seed"], "ott", "readings", row)
                runs = settings["operations"] / run_operations(row)
                found.append((row, trials.count(unlifted(problem), row | schedule, seed, runs)))
        return found

    records, rows = Records(ensembles), []
    instances = range(settings["instances"])
    for row, tally in chain.from_iterable(in_threads(run_instance, instances, threads)):
        records.add(name, row["instance"], tally.record)
        rows.append(row | tally.columns())
    return {"table": pd.DataFrame(rows), "records": records.packed()}
