"""Choosing each point's sweeps, width and drift.

Every cell starts on a few instances. Each round keeps the best third, and gives them three times
as many instances, with fresh lifts; the last two cells get all. Which lifts are needed depends on
the results, so these are drawn here and not stored.
"""

from typing import Any

import numpy as np
import pandas as pd

from mlift.analysis.halving import FINALISTS, best_by_halving
from mlift.analysis.ott import instance_costs, ranking_score
from mlift.lifting import mixing
from mlift.lifting.lift import draw_lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.ground_states import Records
from mlift.studies.ott.cells import cells_of, run_operations
from mlift.studies.ott.trials import Tally, trials_for, with_budget
from mlift.studies.rows import Row
from mlift.studies.steps import Settings
from mlift.threads import in_threads

_FIRST_INSTANCES = 2
_EARLY_EFFORT = 0.25  # of the report's operations and successes, before the last round


def scan(
    settings: Settings, ensembles: Ensembles, references: dict[str, Any], threads: int
) -> dict[str, Any]:
    records, choices, rows = Records(ensembles), [], []
    for point in settings["points"]:
        ensemble = point["ensemble"]
        goals = np.resize(references[ensemble]["goals"], len(ensembles[ensemble]))
        race = _Race(
            settings, with_budget(point, ensembles[ensemble][0]), ensembles, goals, records, threads
        )
        choices.append(race.choose())
        rows += race.rows
    return {
        "choices": pd.DataFrame(choices),
        "table": pd.DataFrame(rows),
        "records": records.packed(),
    }


def _cell_score(cell: Row, hits: np.ndarray, runs: np.ndarray) -> float:
    return ranking_score(hits, runs, run_operations(cell)) if hits.any() else np.inf


class _Race:
    def __init__(
        self,
        settings: Settings,
        point: Row,
        ensembles: Ensembles,
        goals: np.ndarray,
        records: Records,
        threads: int,
    ) -> None:
        self.settings, self.point, self.records, self.threads = settings, point, records, threads
        self.problems, self.goals = ensembles[point["ensemble"]], goals
        self.rows: list[Row] = []
        self._latest: list[tuple[Row, np.ndarray, np.ndarray]] = []

    def choose(self) -> Row:
        """The winning cell, with what its last round says of its success rate and its cost."""
        winner = best_by_halving(cells_of(self.point), self._score)[0]
        hits, runs = next(counts for cell, *counts in self._latest if cell == winner)
        plain = min(
            np.median(instance_costs(cell_hits, cell_runs, run_operations(cell)).at_most)
            for cell, cell_hits, cell_runs in self._latest
        )
        return winner | {
            "operations": self.point["operations"],
            "chance": np.median(hits / runs),
            "score": _cell_score(winner, hits, runs),
            "plain_minimum": plain,
            "longest_tried": winner["sweeps"] == max(self.point["grid"]["sweeps"]),
        }

    def _score(self, cells: list[Row], round_number: int) -> list[tuple[float, float]]:
        last = len(cells) <= FINALISTS
        count = len(self.problems) if last else _FIRST_INSTANCES * 3**round_number
        instances = range(min(count, len(self.problems)))
        effort = 1.0 if last else _EARLY_EFFORT

        def measure(instance: int) -> list[Tally]:
            return self._measure(cells, instance, round_number, effort)

        tallies = list(in_threads(measure, instances, self.threads))
        for instance, found in enumerate(tallies):
            for cell, (runs, best) in zip(cells, found, strict=True):
                self.records.add(cell["ensemble"], instance, best)
                self.goals[instance] = min(self.goals[instance], best.energy)
                counts = {"runs": runs, "lowest": best.energy, "hits": best.hits}
                self.rows.append(cell | {"round": round_number, "instance": instance} | counts)

        scores, self._latest = [], []
        tolerances = [self.problems[instance].resolution for instance in instances]
        for cell, found in zip(cells, zip(*tallies, strict=True), strict=True):
            excess = np.array([t.best.energy for t in found]) - self.goals[: len(found)]
            hits = np.where(excess <= tolerances, [t.best.hits for t in found], 0)
            runs_made = np.array([t.runs for t in found])
            self._latest.append((cell, hits, runs_made))
            # Cells with no success at all come last, ordered by how close they came.
            scores.append((_cell_score(cell, hits, runs_made), excess.mean()))
        return scores

    def _measure(
        self, cells: list[Row], instance: int, round_number: int, effort: float
    ) -> list[Tally]:
        seed = derive_seed(self.settings["seed"], "ott", self.point["ensemble"], instance)
        trials = trials_for(self.problems[instance], self.point, instance, self.settings["seed"])
        lifts, tallies = {}, []
        for cell in cells:
            ring = (cell["layers"], cell["width"], cell["drift"])
            if ring not in lifts:
                lift_seed = derive_seed(seed, "scan", round_number, ring)
                lifts[ring] = draw_lift(trials.problem, mixing.ring(*ring), lift_seed)
            tallies.append(
                trials.count(
                    lifts[ring],
                    cell,
                    derive_seed(seed, "scan", round_number, cell),
                    runs=effort * self.point["operations"] / run_operations(cell),
                    goal=self.goals[instance],
                    enough=int(effort * self.settings["successes"]) + 1,
                )
            )
        return tallies
