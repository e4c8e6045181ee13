"""Fresh lifts at each point's chosen settings."""

import itertools
from collections.abc import Iterator

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ott.cells import GRID_KEYS, POINT_KEYS
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings


def draw(
    settings: Settings, ensembles: Ensembles, choices: pd.DataFrame
) -> Iterator[tuple[Row, Lift]]:
    for choice in choices.to_dict("records"):
        problems = ensembles[choice["ensemble"]]
        log_q = mixing.ring(choice["layers"], choice["width"], choice["drift"])
        cell = pick(choice, POINT_KEYS + GRID_KEYS)
        for instance, lift in itertools.product(
            range(choice["instances"]), range(settings["lifts"])
        ):
            seed = derive_seed(settings["seed"], "ott", "report", cell, instance, lift)
            row = choice | {"instance": instance, "lift": lift, "seed": seed}
            yield row, draw_lift(problems[instance], log_q, seed)
