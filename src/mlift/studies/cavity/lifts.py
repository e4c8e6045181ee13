"""The lifts for the spin-level runs of Figure 7a."""

import itertools
from typing import Any

import pandas as pd

from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.ensembles import compact
from mlift.studies.steps import Settings


def draw(settings: Settings, problems: list[Ising]) -> dict[str, Any]:
    rows, permutations, size = [], [], settings["block_size"]
    for blocks, width in itertools.product(settings["blocks"], settings["widths"]):
        log_q = mixing.ring(blocks * size, width, 0.0, size)
        for instance, problem in enumerate(problems):
            row = {"blocks": blocks, "block_size": size, "width": width, "instance": instance}
            seed = derive_seed(settings["seed"], "cavity", row)
            permutations.append(compact(draw_lift(problem, log_q, seed).permutations))
            rows.append(row | {"seed": seed})
    return {"table": pd.DataFrame(rows), "permutations": permutations}
