"""Fresh lifts at each point's chosen settings."""

import itertools
from typing import Any

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles, compact
from mlift.studies.ott.cells import GRID_KEYS, POINT_KEYS
from mlift.studies.steps import Settings


def draw(settings: Settings, ensembles: Ensembles, choices: pd.DataFrame) -> dict[str, Any]:
    rows, permutations = [], []
    for choice in choices.to_dict("records"):
        problems = ensembles[choice["ensemble"]]
        log_q = mixing.ring(choice["layers"], choice["width"], choice["drift"])
        cell = {key: choice[key] for key in POINT_KEYS + GRID_KEYS}
        for instance, lift in itertools.product(range(len(problems)), range(settings["lifts"])):
            seed = derive_seed(settings["seed"], "ott", "report", cell, instance, lift)
            permutations.append(compact(draw_lift(problems[instance], log_q, seed).permutations))
            rows.append(choice | {"instance": instance, "lift": lift, "seed": seed})
    return {"table": pd.DataFrame(rows), "permutations": permutations}
