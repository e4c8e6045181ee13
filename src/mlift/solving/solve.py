"""`mlift.solve`."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from mlift.dynamics.descent import descent
from mlift.lifting.lift import check_lift_size
from mlift.problems.problem import Problem
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.catalogue import methods_for
from mlift.solving.method import Ring
from mlift.solving.options import MAX_SWEEPS, Options
from mlift.solving.portfolio import Portfolio
from mlift.solving.proofs import PROVEN, Judge
from mlift.solving.record import Record
from mlift.solving.reduced import Reduced

SECONDS_FOR_A_TARGET = 60.0
_SMALL = 5e5  # the cost of a step on a problem that may reach a target sooner than it is reduced
_LARGE = 3e6  # the same on a problem whose first round of annealing would keep the user waiting
_FIRST_DESCENT, _LONGEST_DESCENT = 3, 96  # sweeps
_STEPS_FOR_AN_ANNEAL = 50  # the time, in rebuilds of the model, from which annealing does better
_WORTHWHILE = 0.05  # of the energy above the floor, as the gain from a descent twice as long
_GREEDY = {"solver": "greedy", **Ring(1).settings(), "sweeps": 0}

# Called now and then, from any thread, with the share of the budget spent and the best objective.
Progress = Callable[[float, float], None]


@dataclass(frozen=True)
class Result:
    """What `mlift.solve` found.

    Attributes:
        objective: computed from `solution` on the user's own data, in the problem's convention.
        solution: the value of each variable, by its label.
        seed: the seed that repeats the search.
        settings: how the solution was first found, and what the work went to.
        seconds: the time of the search, without reading or compiling.
        convention: what is optimised, in words.
        stopped: why the search ended, such as "proven optimal" or "time limit".
        runs: how many runs were made.
        hits: how many of them reached `objective`.
        details: further figures, such as the number of violated hard clauses.
        notes: what the reader assumed or set aside.

    Examples:
        >>> mlift.solve(nx.path_graph("abc"), "mis", seed=1).solution
        {'a': 1, 'b': 0, 'c': 1}
    """

    objective: float
    solution: dict[Hashable, int] = field(repr=False)
    seed: int
    settings: dict[str, Any]
    seconds: float
    convention: str
    stopped: str
    runs: int
    hits: int
    details: dict[str, float]
    notes: list[str] = field(default_factory=list)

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
            solving.make_sure_of_an_answer()
            raise Interrupted(solving.result("interrupted")) from None


def _take_greedy(record: Record, state: NDArray) -> None:
    record.refine(state, float(record.model.energy(state)), _GREEDY)
    record.found_with = record.found_with or _GREEDY  # also if the blank state was no worse


class _Solving:
    """Takes a greedy answer, reduces the problem, searches what is left, and says what it has in
    the user's terms."""

    def __init__(self, problem: Problem, options: Options, progress: Progress | None) -> None:
        self.problem, self.options, self.progress = problem, options, progress
        seconds, self.goal = options.seconds, None
        if options.target is not None:
            self.goal = problem.energy_at(options.target)
            if seconds is None and options.sweeps is None:
                seconds = SECONDS_FOR_A_TARGET
        self.budget, self.reduced = Budget(seconds, self._report), Reduced(problem.model)
        self.judge = Judge(problem)
        # One record is of the problem as given, and one of what the reductions leave.
        self.whole = self.record = self._new_record()
        self.portfolio: Portfolio | None = None
        self._descent: Iterator[NDArray] = iter(())

    def run(self) -> str:
        finishing = step_cost(self.problem.model)
        self.budget.limit -= min(finishing, self.budget.limit / 2)
        if self.options.leaves_the_choice:
            self._begin_greedily()
            if self._reaches_the_goal_at_once():
                return "target reached"
            self._reduce()
            self._descend_while_it_pays()
        stopped = self._search()
        return self.judge.of_optimum(self._best()[0]) if stopped == PROVEN else stopped

    def make_sure_of_an_answer(self) -> None:
        """Ctrl-C may come before the first run has ended."""
        if not (self.whole.found_with or self.record.found_with):
            _take_greedy(self.whole, next(descent(self.whole.model, self.options.seed)))

    def _begin_greedily(self) -> None:
        """The greedy pass also shows how fast this machine is."""
        model, budget = self.record.model, self.budget
        if step_cost(model) < _LARGE or self.options.without == "greedy":
            return
        self._descent = descent(model, self.options.seed)
        _take_greedy(self.record, next(self._descent))
        estimate = 2 * step_cost(model)
        budget.slowness = max(budget.charge("greedy", estimate) / estimate, 1)
        self._descend(_FIRST_DESCENT)

    def _descend(self, most_sweeps: int) -> None:
        cost, state = step_cost(self.record.model) / 4, None
        while most_sweeps and self.budget.has_time_for(2 * cost):
            if (further := next(self._descent, None)) is None:
                break
            state, most_sweeps = further, most_sweeps - 1
            self.budget.charge("greedy", cost)
        if state is not None:
            _take_greedy(self.record, state)

    def _descend_while_it_pays(self) -> None:
        """On a huge formula, moves along plateaus gain faster than a short anneal does."""
        record, sweeps, before = self.record, _FIRST_DESCENT, math.inf
        if self.budget.has_time_for(_STEPS_FOR_AN_ANNEAL * step_cost(record.model)):
            return
        while sweeps < _LONGEST_DESCENT and not record.is_enough:
            if (excess := record.energy - record.model.floor) > (1 - _WORTHWHILE) * before:
                break
            self._descend(sweeps)
            sweeps, before = 2 * sweeps, excess

    def _reaches_the_goal_at_once(self) -> bool:
        model = self.record.model
        if self.goal is not None and model.edge_count and step_cost(model) < _SMALL:
            self.portfolio = Portfolio(self.record, self.budget, self.options)
            self.portfolio.reaches_the_goal_at_once()
        return self.record.reaches_goal

    def _reduce(self) -> None:
        try:
            if self.options.without != "reducing" and not self.record.is_enough:
                self.reduced.shrink(self.budget)
        finally:
            if self.reduced.model is not self.record.model:
                self.record, self.portfolio, self._descent = self._new_record(), None, iter(())
        needed = 3 * step_cost(self.record.model)
        if self.record is not self.whole and self.budget.has_time_for(needed):
            self._begin_greedily()

    def _search(self) -> str:
        record, options = self.record, self.options
        if options.leaves_the_choice and (record.is_enough or not record.model.size):
            reached = record.reaches_goal or self._reaches(self.reduced.restore(record.state))
            return "target reached" if reached else PROVEN
        stopped, is_greedy = "time limit", record.found_with is _GREEDY
        needed = 2 * Portfolio.setup_cost(record.model)
        if not self.whole.found_with or self.budget.has_time_for(needed):
            first = record.state if is_greedy else None
            self.portfolio = self.portfolio or Portfolio(record, self.budget, options, first)
            stopped = self.portfolio.run()
        if stopped == "time limit" and not self.budget.out_of_time and record.found_with is _GREEDY:
            self._descend(MAX_SWEEPS)
            if record.is_enough:
                return "target reached" if record.reaches_goal else PROVEN
        return stopped

    def _new_record(self) -> Record:
        goal = None if self.goal is None else self.reduced.own_energy(self.goal)
        restore = self.reduced.restore
        return Record(
            self.reduced.model,
            goal,
            loss=lambda state: self.judge.loss(restore(state)),
            confirms=lambda state: self._reaches(restore(state)),
        )

    def _reaches(self, state: NDArray) -> bool:
        target = self.options.target
        return target is not None and self.judge.reaches(state, target)

    def _objective_at(self, energy: float) -> float:
        return self.problem.objective_at(self.reduced.original_energy(energy))

    def _report(self, share: float) -> None:
        if self.progress:
            energy = min(self.reduced.original_energy(self.record.energy), self.whole.energy)
            self.progress(share, self.problem.objective_at(energy))

    def _best(self) -> tuple[NDArray, Record]:
        """The best state of the problem as given, and the record that it comes from."""
        if self.record is not self.whole:
            state = self.reduced.restore(self.record.state)
            if not self.whole.is_below(self.problem.model.energy(state)):
                return state, self.record
        return self.whole.state, self.whole

    def result(self, stopped: str) -> Result:
        problem, (state, record) = self.problem, self._best()
        values = problem.values(state)
        return Result(
            objective=problem.objective(values),
            solution=dict(zip(problem.labels, values.tolist(), strict=True)),
            seed=self.options.seed,
            settings=self._settings(record),
            convention=problem.convention,
            stopped=stopped,
            runs=record.runs + (record.hits == 0),  # a first guess that no run reached is one
            hits=max(record.hits, 1),
            details=problem.details(values),
            notes=[*filter(None, [problem.breach(values)]), *problem.notes],
            seconds=self.budget.elapsed,
        )

    def _settings(self, record: Record) -> dict[str, Any]:
        settings = record.found_with or _GREEDY | {"solver": "reduction"}
        if not record.found_with and self.portfolio:
            settings = self.portfolio.first_settings()
        settings = self.reduced.in_original_units(settings) if record is self.record else settings
        if self.options.leaves_the_choice:  # the same keys, whichever method wins
            range_name = methods_for(self.problem.model)[0].range_name
            settings = settings | {range_name: settings.get(range_name)}
        pilots = self.portfolio.pilots() if self.portfolio else []
        return settings | {
            "requested_layers": self.options.layers,
            "pilots": [pilot | {"score": self._objective_at(pilot["score"])} for pilot in pilots],
            "reduced_to": self.reduced.summary(),
            "shares": self.budget.shares(),
        }
