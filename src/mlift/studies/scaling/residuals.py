"""Tuned annealing at equal work, on 3-regular glasses too large for any run to find a ground state.

Every number of layers, 1 included, climbs the same grid of schedules at each size and work.
"""

from typing import Any

import pandas as pd

from mlift.analysis.grids import climb
from mlift.artifacts.steps import Settings
from mlift.problems.generators import random_regular
from mlift.seeds import derive_seed
from mlift.studies.ott.lifts import ring_lift
from mlift.studies.ott.scan import PAPERS_COOLING
from mlift.studies.ott.trials import PaperTrials
from mlift.studies.rings import real_lifts, ring_refusal
from mlift.studies.rows import combinations, pick
from mlift.studies.scaling.columns import Annealed, Cell, Choice, Point

POINT = list(Point.__annotations__)
CELL = list(Cell.__annotations__)


def run(settings: Settings) -> dict[str, Any]:
    choices, trials, rows = [], [], []
    for point in settings["points"]:
        choice, tried = tune(settings, point)
        choices.append(choice)
        trials += tried
        rows += [report(settings, choice, one) for one in range(settings["instances"])]
    tables = {"table": rows, "choices": choices, "trials": trials}
    return {name: pd.DataFrame(own) for name, own in tables.items()}


def tune(settings: Settings, point: Point) -> tuple[Choice, list[Annealed]]:
    """On one instance, since the energy per spin of so large a graph hardly depends on it."""
    ring = {"width": settings["widths"], "drift": settings["drifts"]}
    ring = ring if point["layers"] > 1 else {"width": [1.0], "drift": [0.0]}
    schedules = {key: settings[f"{key}s"] for key in ("hot_factor", "cold_factor")}
    middle = {key: values[len(values) // 2] for key, values in schedules.items()}
    glass, tried = _Glass(settings, point["size"], "tuning"), dict[tuple, Annealed]()

    def result(cell: Cell) -> Annealed:
        if (key := tuple(pick(cell, CELL).values())) not in tried:
            tried[key] = glass.anneal(cell)
        return tried[key]

    best, edges = climb(
        ring | schedules,
        real_lifts(combinations({**point, **middle}, ring)),
        lambda cells: min(cells, key=lambda cell: result(cell)["energy"]),
        _refusal,
    )
    return {**result(best), "edges": edges}, list(tried.values())


def report(settings: Settings, cell: Cell, instance: int) -> dict[str, Any]:
    return {**_Glass(settings, cell["size"], instance).anneal(cell), "instance": instance}


def _refusal(cell: Cell, key: str) -> str:
    heats = cell["hot_factor"] > PAPERS_COOLING * cell["cold_factor"]
    return "the schedule would heat" if heats else ring_refusal(cell, key)


class _Glass:
    def __init__(self, settings: Settings, size: int, name: int | str) -> None:
        self._seed = derive_seed(settings["seed"], "scaling", "residuals", size, name)
        self._trials = PaperTrials(random_regular(size, 3, self._seed), self._seed, False)
        self._closing = settings["closing_sweeps"]

    def anneal(self, cell: Cell) -> Annealed:
        """The closing quench takes at most half of the sweeps."""
        own, sweeps = pick(cell, CELL), cell["work"] // cell["layers"]
        closing, seed = min(self._closing, sweeps // 2), derive_seed(self._seed, own)
        lengths = {"solver": "sa_cold", "sweeps": sweeps - closing, "closing_sweeps": closing}
        lift = ring_lift(self._trials.problem, own, seed)
        energies = self._trials.batch(lift, own | lengths, derive_seed(seed, "runs")).energies
        return own | {"energy": float(energies.mean() / cell["size"])}
