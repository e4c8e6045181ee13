"""Choosing an algorithm's potentials, width and γ, on instances that the result does not use.

A ring's best width changes with the length of a run, and ladders are dear to try at full length. So
for these the whole grid is tried on the shortest runs, and runs four times as long each search on
from the last choice, up to `tuning_sweeps`. Annealing without a lift tries its whole grid there.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.grids import climb
from mlift.artifacts.steps import Settings
from mlift.lifting.lift import Lift
from mlift.problems.graph import Graph
from mlift.seeds import derive_seed
from mlift.studies.mis.algorithms import annealed, is_replicated, tempered
from mlift.studies.mis.columns import Cell, Choice, Trial
from mlift.studies.mis.efforts import runs_at, tuned_lengths
from mlift.studies.mis.lifts import lift_for
from mlift.studies.rings import real_lifts, ring_refusal
from mlift.studies.rows import combinations, pick
from mlift.studies.sharing import Rounds

GRID_KEYS = ["lowest_potential", "highest_potential", "width", "gamma"]
_WEAKEST_GAMMA = 0.03


def tune(
    settings: Settings,
    graphs: list[Graph],
    threads: int,
    earlier: Iterable[str] = (),
    until: int = 0,
) -> dict[str, Any]:
    """`choices` has the cell of highest mean density at each tuned length, `choice` the last.

    `earlier` has the files of the rounds that other jobs have made. It stops after the length
    `until`, if that is one of them.
    """
    grid, longest = {key: settings[f"{key}s"] for key in GRID_KEYS}, settings["tuning_sweeps"]
    cells = combinations(settings["fixed"], grid)
    cells = cells if is_replicated(cells[0]) else real_lifts(cells)
    at_once = cells[0]["replicas"] == 1 and (cells[0]["layers"] == 1 or is_replicated(cells[0]))
    trials = _Trials(settings, graphs, Rounds(threads, earlier, settings.get("share")))
    choices: list[Choice] = []
    for sweeps in tuned_lengths(longest, settings["shortest_sweeps"], at_once):
        trials.sweeps = sweeps
        # Ladders on one lift share a batch, while each other width would take one of its own.
        keeps_width = cells[0]["replicas"] > 1 and sweeps > longest // 16 and choices
        free = {key: grid[key] for key in grid if not (keeps_width and key == "width")}
        best, edges = climb(free, cells, trials.best_of, _refusal)
        if keeps_width:
            edges = "; ".join(filter(None, [edges, *_width_edges(choices[-1])]))
        choices.append(best | {"tuned_at": sweeps, "edges": edges})
        cells = [best]
        if sweeps == until:
            break
    table = pd.DataFrame(trials.rows)
    return {"choice": choices[-1], "choices": pd.DataFrame(choices), "table": table}


def _width_edges(choice: Choice) -> list[str]:
    return [edge for edge in choice["edges"].split("; ") if " width:" in edge]


def _refusal(cell: Cell, key: str) -> str:
    if cell["lowest_potential"] >= cell["highest_potential"]:
        return "the potential must rise"
    if key == "gamma" and cell["gamma"] < _WEAKEST_GAMMA:
        return "the replicas hardly attract already"
    return "" if is_replicated(cell) else ring_refusal(cell, key)


class _Trials:
    """Runs of one length, each cell measured once."""

    def __init__(self, settings: Settings, graphs: list[Graph], rounds: Rounds) -> None:
        self.settings, self.graphs, self.rounds = settings, graphs, rounds
        self.sweeps = 0
        self.rows: list[Trial] = []
        self._lift = lru_cache(maxsize=16)(self._draw)

    def best_of(self, cells: list[Cell]) -> Cell:
        if len(cells) > 1:
            self._measure([cell for cell in cells if not self._densities(cell)])
        return max(cells, key=lambda cell: np.mean(self._densities(cell) or 0))

    def _densities(self, cell: Cell) -> list[float]:
        wanted = {**cell, "sweeps": self.sweeps}.items()
        return [row["density"] for row in self.rows if wanted <= dict(row).items()]

    def _draw(self, instance: int, width: float) -> Lift:
        cell = self.settings["fixed"] | {"width": width}
        seed = derive_seed(self.settings["seed"], "mis tuning", cell, instance)
        return lift_for(self.graphs[instance], cell, seed)

    def _measure(self, cells: list[Cell]) -> None:
        runs = self.settings["tuning_runs"]
        tasks: list[tuple[list[Cell], int]]
        if cells[0]["replicas"] > 1:  # one instance, so that the ladders fill a batch
            groups = pd.DataFrame(cells).groupby(["width", "gamma"]).indices.values()
            tasks = [([cells[i] for i in group for _ in range(runs)], 0) for group in groups]
        else:
            most = self.settings["most_runs"] // 4
            runs = runs_at(self.sweeps, self.settings["tuning_sweeps"], runs, most)
            instances = range(min(runs, len(self.graphs)))
            shares = [len(range(instance, runs, len(instances))) for instance in instances]
            tasks = [([cell] * shares[i], i) for cell in cells for i in instances]
        for (own, instance), densities in zip(
            tasks, self.rounds.make(self._run, tasks), strict=True
        ):
            self.rows += [
                {
                    **cell,
                    "sweeps": self.sweeps,
                    "instance": instance,
                    "run": run,
                    "density": density,
                }
                for run, (cell, density) in enumerate(zip(own, densities, strict=True))
            ]

    def _run(self, task: tuple[list[Cell], int]) -> NDArray[np.float64]:
        """The density that each cell's run reaches."""
        cells, instance = task
        lift = self._lift(instance, cells[0]["width"])
        identity = pick(cells[0], ["algorithm", *GRID_KEYS])
        seed = derive_seed(self.settings["seed"], "mis tuning", identity, instance, self.sweeps)
        if cells[0]["replicas"] > 1:
            (sets,) = tempered(lift, cells, [self.sweeps], seed)
        else:
            sets = annealed(lift, cells[0], self.sweeps, range(len(cells)), seed)
        return np.array([found.mean() for found in sets])
