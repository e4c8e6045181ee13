"""The reported runs."""

from typing import Any

import pandas as pd

from mlift.lifting.lift import Lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.ott.cells import run_operations
from mlift.studies.ott.trials import Tally, trials_for
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(
    settings: Settings, ensembles: Ensembles, lifts: dict[str, Any], threads: int
) -> dict[str, Any]:
    """Each lift's number of runs is fixed beforehand, so that its success rate has no bias: enough
    for the wanted successes on the scan's median instance, within the budget of operations."""
    rows = lifts["table"].to_dict("records")

    def run_one(index: int) -> Tally:
        row = rows[index]
        problem = ensembles[row["ensemble"]][row["instance"]]
        trials = trials_for(problem, row, row["instance"], settings["seed"])
        runs = row["operations"] / run_operations(row)
        if row["chance"] > 0:
            runs = min(runs, settings["successes"] / row["chance"])
        lift = Lift(problem, lifts["permutations"][index])
        run_seed = derive_seed(row["seed"], "runs")
        return trials.count(lift, row, run_seed, runs / settings["lifts"])

    records = Records(ensembles)
    for row, (runs, best) in zip(rows, in_threads(run_one, range(len(rows)), threads), strict=True):
        records.add(row["ensemble"], row["instance"], best)
        row |= {"runs": runs, "lowest": best.energy, "hits": best.hits}
    return {"table": pd.DataFrame(rows), "records": records.packed()}
