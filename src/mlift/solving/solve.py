"""`mlift.solve`."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from mlift.lifting.lift import check_lift_size
from mlift.problems.problem import Problem
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.catalogue import annealing_for, method_for, methods_for
from mlift.solving.method import Ring
from mlift.solving.options import Options
from mlift.solving.proofs import PROVEN, Judge
from mlift.solving.record import Record
from mlift.solving.reduced import Reduced
from mlift.solving.search import Search

SECONDS_FOR_A_TARGET = 60.0
_SMALL = 5e5  # the cost of a step on a problem that may reach a target sooner than it is reduced

# Called now and then, from any thread, with the share of the budget spent and the best objective.
Progress = Callable[[float, float], None]


@dataclass(frozen=True)
class Result:
    """The best solution found. `objective` is recomputed from it, in the problem's convention."""

    objective: float
    solution: dict[Hashable, int] = field(repr=False)
    seed: int
    settings: dict[str, Any]
    seconds: float  # the search alone, without reading or compiling
    convention: str
    stopped: str  # why the search ended
    runs: int  # how many runs were made
    hits: int  # how many of them reached `objective`
    details: dict[str, float]  # such as the number of violated hard clauses
    notes: list[str] = field(default_factory=list)  # what the reader assumed or set aside

    @property
    def feasible(self) -> bool:
        """Whether the solution keeps all hard constraints. If not, the first note says so."""
        return not (self.details.get("violated_hard_clauses") or self.details.get("zero_factors"))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. It carries the best result so far."""

    def __init__(self, result: Result) -> None:
        self.result = result


def solve_problem(problem: Problem, options: Options, progress: Progress | None = None) -> Result:
    check_lift_size(problem.model, options.layers or 1)
    solving = _Solving(problem, options, progress)
    with solving.budget.compiler.running():
        try:
            return solving.result(solving.run())
        except KeyboardInterrupt:
            raise Interrupted(solving.result("interrupted")) from None


class _Solving:
    """Reduces the problem, searches what is left, and says what it has in the user's terms."""

    def __init__(self, problem: Problem, options: Options, progress: Progress | None) -> None:
        self.problem, self.options, self.progress = problem, options, progress
        seconds, self.goal = options.seconds, None
        if options.target is not None:
            self.goal = problem.energy_at(options.target)
            if seconds is None and options.sweeps is None:
                seconds = SECONDS_FOR_A_TARGET
        self.budget, self.reduced = Budget(seconds, self._report), Reduced(problem.model)
        self.judge = Judge(problem)
        self.search: Search | None = None

    def run(self) -> str:
        options, reduced = self.options, self.reduced
        if options.leaves_the_choice:
            aims = (
                self.goal is not None
                and reduced.model.edge_count
                and step_cost(reduced.model) < _SMALL
            )
            if aims and self._search().reaches_the_goal_at_once():
                return "target reached"
            tried, self.search = self.search, None
            reduced.shrink(self.budget)
            self.search = tried if reduced.model is self.problem.model else None
        if reduced.model.size or not options.leaves_the_choice:
            stopped = self._search().run()
        else:
            stopped = "target reached" if self._reaches_target(self._state()) else PROVEN
        return (
            self.judge.of_optimum(reduced.restore(self._state())) if stopped == PROVEN else stopped
        )

    def _reaches_target(self, state: NDArray) -> bool:
        target = self.options.target
        return target is not None and self.judge.reaches(self.reduced.restore(state), target)

    def _search(self) -> Search:
        if self.search is None:
            model, solver, seed = self.reduced.model, self.options.solver, self.options.seed
            is_default = self.options.leaves_the_choice
            method = annealing_for(model, seed) if is_default else method_for(model, solver, seed)
            if self.options.beta_range:
                method = method.with_range(self.options.beta_range)
            goal = None if self.goal is None else self.reduced.own_energy(self.goal)
            record = Record(method, goal, self._loss, self._reaches_target)
            self.search = Search(method, self.options, self.budget, record)
        return self.search

    def _loss(self, state: NDArray) -> float:
        return self.judge.loss(self.reduced.restore(state))

    def _state(self) -> NDArray:
        return self.search.record.state if self.search else self.reduced.model.blank()

    def _objective_at(self, energy: float) -> float:
        return self.problem.objective_at(self.reduced.original_energy(energy))

    def _report(self, share: float) -> None:
        if self.progress and self.search:
            self.progress(share, self._objective_at(self.search.record.energy))

    def result(self, stopped: str) -> Result:
        problem, elapsed = self.problem, self.budget.elapsed
        values = problem.values(self.reduced.restore(self._state()))
        runs, hits = (self.search.record.runs, self.search.record.hits) if self.search else (0, 0)
        return Result(
            objective=problem.objective(values),
            solution=dict(zip(problem.labels, values.tolist(), strict=True)),
            seed=self.options.seed,
            settings=self._settings(),
            seconds=elapsed,
            convention=problem.convention,
            stopped=stopped,
            runs=runs + (hits == 0),  # the first guess counts as a run if no other reached it
            hits=max(hits, 1),
            details=problem.details(values),
            notes=[*filter(None, [problem.breach(values)]), *problem.notes],
        )

    def _settings(self) -> dict[str, Any]:
        settings = {"solver": "reduction", **Ring(1).settings(), "sweeps": 0}
        pilots = []
        if self.search:
            settings = self.reduced.in_original_units(self.search.record.found_with)
            pilots = self.search.contest.pilots()
        if self.options.leaves_the_choice:  # the same keys, whichever method wins
            settings.setdefault(methods_for(self.problem.model)[0].range_name, None)
        return settings | {
            "requested_layers": self.options.layers,
            "pilots": [pilot | {"score": self._objective_at(pilot["score"])} for pilot in pilots],
            "reduced_to": self.reduced.summary(),
            "shares": self.budget.shares(),
        }
