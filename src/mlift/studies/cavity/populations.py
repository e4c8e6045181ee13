"""Population dynamics at each point of a job."""

from typing import Any

import pandas as pd

from mlift.cavity.population import population_dynamics
from mlift.lifting.mixing import ring_matrix
from mlift.seeds import derive_seed
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings
from mlift.threads import in_threads


def run(settings: Settings, threads: int) -> dict[str, Any]:
    def run_one(point: Row) -> Row:
        result = population_dynamics(
            point["y"],
            ring_matrix(point["blocks"], point["width"], point["drift"]),
            size=point["population"],
            seed=derive_seed(settings["seed"], "cavity", point),
            **pick(point, ["degree", "burn_in", "sweeps", "start"]),
        )
        return point | result._asdict()

    return {"table": pd.DataFrame(in_threads(run_one, settings["points"], threads))}
