"""Fresh lifts at each point's chosen settings."""

from collections.abc import Iterator

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ott.cells import GRID_KEYS, POINT_KEYS
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings


def draw(
    settings: Settings, ensembles: Ensembles, choices: pd.DataFrame
) -> Iterator[tuple[Row, Lift]]:
    for choice in choices.to_dict("records"):
        for instance in range(choice["instances"]):
            yield from lifts_of(settings, choice, ensembles[choice["ensemble"]][instance], instance)


def lifts_of(
    settings: Settings, choice: Row, problem: Graph, instance: int
) -> Iterator[tuple[Row, Lift]]:
    log_q = mixing.ring(choice["layers"], choice["width"], choice["drift"])
    cell = pick(choice, POINT_KEYS + GRID_KEYS)
    for lift in range(settings["lifts"]):
        seed = derive_seed(settings["seed"], "ott", "report", cell, instance, lift)
        row = choice | {"instance": instance, "lift": lift, "seed": seed}
        yield row, draw_lift(problem, log_q, seed)
