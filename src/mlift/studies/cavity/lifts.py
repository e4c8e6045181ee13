"""The lifts for the spin-level runs of Figure 7a."""

import itertools
from collections.abc import Iterator

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.studies.rows import Row
from mlift.studies.steps import Settings


def draw(settings: Settings, problems: list[Ising]) -> Iterator[tuple[Row, Lift]]:
    size = settings["block_size"]
    for blocks, width in itertools.product(settings["blocks"], settings["widths"]):
        log_q = mixing.ring(blocks * size, width, 0.0, size)
        for instance, problem in enumerate(problems):
            row = {"blocks": blocks, "block_size": size, "width": width, "instance": instance}
            seed = derive_seed(settings["seed"], "cavity", row)
            yield row | {"seed": seed}, draw_lift(problem, log_q, seed)
