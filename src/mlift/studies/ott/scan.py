"""Choosing each point's schedule, width and drift.

Cells race on a few instances, and the best of them on three times as many. In the paper's study the
winner then races its neighbours, until it lies inside the grid. Which lifts are needed depends on
the results, so these are drawn here and not stored.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.analysis.grids import climb, ends_reached
from mlift.analysis.ground_states import Best
from mlift.analysis.repeats import instance_costs, ranking_score
from mlift.artifacts.steps import Settings
from mlift.compiled import portable
from mlift.dynamics.spins.schedules import PAPER_ACCEPTANCES
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.ott.cells import GRID_KEYS, first_cells, run_operations
from mlift.studies.ott.columns import Cell, Choice, Point, Trial
from mlift.studies.ott.lifts import LiftFor, ring_lift
from mlift.studies.ott.trials import TrialCounts, TrialsFor, trials_for
from mlift.studies.rings import ring_refusal
from mlift.studies.rows import pick
from mlift.studies.sharing import Rounds

_FINALISTS = 3
_EFFORT = 0.5  # of the report's operations and successes, on each instance
# The paper's last β over its first.
PAPERS_COOLING = np.divide(*portable.log(PAPER_ACCEPTANCES[::-1]))


def scan(
    settings: Settings,
    ensembles: Ensembles,
    references: dict[str, Any],
    threads: int,
    trials_for: TrialsFor = trials_for,
    lift_for: LiftFor = ring_lift,
    earlier: Iterable[str] = (),
) -> dict[str, Any]:
    """`earlier` has the files of the rounds that other jobs have made."""
    rounds = Rounds(threads, earlier, settings.get("share"))
    records, choices, rows = Records(ensembles), [], []
    for point in settings["points"]:
        goals = np.resize(references[point["ensemble"]]["goals"], point["instances"])
        race = _Race(settings, point, ensembles, goals, records, rounds, trials_for, lift_for)
        choices.append(race.choose())
        rows += race.rows
    return {
        "choices": pd.DataFrame(choices),
        "table": pd.DataFrame(rows),
        "records": records.packed(),
    }


class _Race:
    def __init__(
        self,
        settings: Settings,
        point: Point,
        ensembles: Ensembles,
        goals: np.ndarray,
        records: Records,
        rounds: Rounds,
        trials_for: TrialsFor,
        lift_for: LiftFor,
    ) -> None:
        self.trials_for, self.lift_for = trials_for, lift_for
        self.settings, self.point, self.records, self.rounds = settings, point, records, rounds
        self.problems, self.goals = ensembles[point["ensemble"]], goals
        few = settings["instances"]  # one number, or one for each ensemble
        few = few[point["ensemble"]] if isinstance(few, dict) else few
        self.instances = [min(n * few, point["instances"]) for n in (1, 3)]
        self.rows: list[Trial] = []
        self._trial_counts: dict[tuple, list[TrialCounts]] = {}  # of each cell, by instance
        self._finalists: list[Cell] = []

    def choose(self) -> Choice:
        """The winning cell, with what its runs say of its success rate and its cost."""
        grid, first = pick(self.point["grid"], GRID_KEYS), first_cells(self.point)
        winner: Cell
        if self.point["grows"]:
            winner, edges = climb(grid, first, self._best_of, self._refusal)
        else:
            winner = self._best_of(first)
            edges = ends_reached(grid, winner)
        hits, runs, _ = self._counts(winner)
        plain = min(
            np.median(instance_costs(*self._counts(cell)[:2], run_operations(cell)).at_most)
            for cell in self._finalists
        )
        lengths = [row["sweeps"] for row in self.rows]
        return {
            **winner,
            "operations": self.point["operations"],
            "chance": float(np.median(hits / runs)),
            "score": self._score(winner)[0],
            "plain_minimum": float(plain),
            "longest_tried": winner["sweeps"] == max(lengths),
            "edges": edges,
        }

    def _refusal(self, cell: Cell, key: str) -> str:
        listed, value = self.point["grid"][key], pick(cell, [key])[key]
        point, is_listed = self.point, listed[0] <= value <= listed[-1]
        if not is_listed and not self._any_success():
            return "no run reached the ground state"
        if cell["hot_factor"] > point.get("most_cooling", PAPERS_COOLING) * cell["cold_factor"]:
            return "the schedule would heat"
        if "batch" in point and not is_listed and key in ("width", "drift"):
            return "not tried"
        is_longer = key == "sweeps" and value > listed[-1]
        if is_longer and point.get("batch", 0) * run_operations(cell) > point["operations"]:
            return "beyond the effort"
        if point.get("kernel", "ring") != "ring":
            return "mere copies" * ([cell["width"], cell["drift"]] in point["left_out"])
        return ring_refusal(cell, key)

    def _any_success(self) -> bool:
        return any(self._counts(cell)[0].any() for cell in self._finalists)

    def _best_of(self, cells: list[Cell]) -> Cell:
        """The first cell is the one to beat, so it always reaches the second round."""
        few, many = self.instances
        self._measure(cells, few)
        leaders = sorted(cells, key=lambda cell: self._score(cell, few))
        finalists = leaders[: max(_FINALISTS - 1, len(cells) // 5)]
        finalists += [cell for cell in cells[:1] if cell in self._finalists + leaders[:_FINALISTS]]
        self._measure(finalists, many)
        self._finalists += finalists
        return min(finalists, key=self._score)

    def _counts(self, cell: Cell, instances: int | None = None) -> tuple[NDArray, NDArray, NDArray]:
        """On each instance: the successes, the runs, and how far the best run stayed above."""
        found = self._trial_counts[_key(cell)][:instances]
        excess = np.array([counts.best.energy for counts in found]) - self.goals[: len(found)]
        tolerances = [problem.resolution for problem in self.problems[: len(found)]]
        hits = np.where(excess <= tolerances, [counts.best.hits for counts in found], 0)
        return hits, np.array([counts.runs for counts in found]), excess

    def _score(self, cell: Cell, instances: int | None = None) -> tuple[float, float]:
        """Cells with no success at all come last, ordered by how close they came."""
        hits, runs, excess = self._counts(cell, instances)
        cost = ranking_score(hits, runs, run_operations(cell)) if hits.any() else np.inf
        return cost, excess.mean()

    def _measure(self, cells: list[Cell], instances: int) -> None:
        """Run the cells on those of the first instances that they have not met yet."""
        distinct = {_key(cell): cell for cell in cells}
        done = {key: len(self._trial_counts.setdefault(key, [])) for key in distinct}

        due = [
            (instance, [cell for key, cell in distinct.items() if done[key] <= instance])
            for instance in range(min(done.values()), instances)
        ]
        if self.rounds.is_shared:  # otherwise the cells of an instance share their lifts
            due = [(instance, [cell]) for instance, own in due for cell in own]
        for (instance, own), found in zip(due, self.rounds.make(self._run, due), strict=True):
            for cell, stored in zip(own, found, strict=True):
                counts = TrialCounts(stored["runs"], {"quenched": Best(**stored["best"])})
                self._trial_counts[_key(cell)].append(counts)
                self.records.add(cell["ensemble"], instance, counts.best)
                self.goals[instance] = min(self.goals[instance], counts.best.energy)
                final = int(instance >= self.instances[0])
                self.rows.append({**cell, "round": final, "instance": instance, **counts.columns()})

    def _run(self, task: tuple[int, list[Cell]]) -> list[dict[str, Any]]:
        instance, cells = task
        seed = derive_seed(self.settings["seed"], "ott", self.point["ensemble"], instance)
        problem = self.problems[instance]
        trials = self.trials_for(problem, self.point, instance, self.settings["seed"])
        lifts, all_counts = {}, []
        for cell in cells:
            ring = (cell["layers"], cell["width"], cell["drift"])
            if ring not in lifts:
                lift_seed = derive_seed(seed, "scan", ring)
                lifts[ring] = self.lift_for(trials.problem, cell, lift_seed)
            all_counts.append(
                trials.count(
                    lifts[ring],
                    cell,
                    derive_seed(seed, "scan", cell),
                    runs=_EFFORT * self.point["operations"] / run_operations(cell),
                    goal=self.goals[instance],
                    enough=int(_EFFORT * self.settings["successes"]) + 1,
                )
            )
        return [{"runs": counts.runs, "best": counts.best._asdict()} for counts in all_counts]


def _key(cell: Cell) -> tuple:
    return tuple(pick(cell, GRID_KEYS).values())
