"""`mlift.solve`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from numpy.typing import NDArray

from mlift.dynamics.descent import descent
from mlift.lifting.lift import check_lift_size
from mlift.problems.problem import Problem
from mlift.problems.states import checked
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.catalogue import methods_for
from mlift.solving.options import Options
from mlift.solving.portfolio import Portfolio
from mlift.solving.proofs import PROVEN, Judge
from mlift.solving.record import Record
from mlift.solving.reduced import Reduced
from mlift.solving.refining import GREEDY, Descent
from mlift.solving.result import Interrupted, Result

SECONDS_FOR_A_TARGET = 60.0
_SMALL = 5e5  # the cost of a step on a problem that may reach a target sooner than it is reduced
_LARGE = 3e6  # the same on a problem whose first round of annealing would keep the user waiting
_INITIAL = GREEDY | {"solver": "initial"}

# Called now and then, from any thread, with the share of the budget spent and the best objective.
Progress = Callable[[float, float], None]


def solve_problem(problem: Problem, options: Options, progress: Progress | None = None) -> Result:
    return Search(problem, options, progress).solve()


class Search:
    """Takes a greedy answer, reduces the problem, searches what is left, and says what it has in
    the user's terms."""

    def __init__(
        self, problem: Problem, options: Options, progress: Progress | None = None
    ) -> None:
        check_lift_size(problem.model, options.layers or 1)
        self.problem, self.options, self.progress = problem, options, progress
        seconds, self.goal = options.seconds, None
        if options.target is not None:
            self.goal = problem.energy_at(options.target)
            if seconds is None and options.sweeps is None:
                seconds = SECONDS_FOR_A_TARGET
        self.initial: NDArray | None = None
        self.budget, self.reduced = Budget(seconds, self._report), Reduced(problem.model)
        self.judge = Judge(problem, options.target)
        # One record is of the problem as given, and one of what the reductions leave.
        self.whole = self.record = self._new_record()
        if options.initial is not None:
            self.initial, state = checked(problem, options.initial, "initial")
            self.whole.begin_with(state, _INITIAL)
        self.portfolio: Portfolio | None = None
        self._descent: Descent | None = None

    def solve(self) -> Result:
        with self.budget.compiler.running(), self.budget.ending_at_ctrl_c():
            try:
                result = self._result(self._run())
            except KeyboardInterrupt:  # a second one, which may come before any run has ended
                if not (self.whole.found_with or self.record.found_with):
                    self.whole.begin_with(next(descent(self.whole.model, 0)), GREEDY)
                result, self.budget.is_interrupted = self._result(""), True
        if self.budget.is_interrupted:
            raise Interrupted(replace(result, stopped="interrupted"))
        return result

    def _run(self) -> str:
        model = self.problem.model
        self.budget.limit -= min(step_cost(model), self.budget.limit / 5)  # to restore and score
        if self.options.is_automatic:
            self._begin_greedily()
            if self.goal is not None and model.edge_count and step_cost(model) < _SMALL:
                self._portfolio().lead_briefly()
            if self.record.reaches_goal:
                return "target reached"
            self._reduce()
        record = self.record
        if self.options.is_automatic and (record.is_enough or not record.model.size):
            reached = record.reaches_goal or self.judge.reaches(self._best()[0])
            stopped = "target reached" if reached else PROVEN
        elif self.budget.out_of_time and self.whole.found_with:
            stopped = "time limit"
        else:
            stopped = self._portfolio().run()
        return self.judge.of_optimum(self._best()[0]) if stopped == PROVEN else stopped

    def _portfolio(self) -> Portfolio:
        shared = self.record, self.budget, self.options
        self.portfolio = self.portfolio or Portfolio(*shared, self._descent)
        return self.portfolio

    def _begin_greedily(self) -> None:
        if step_cost(self.record.model) >= _LARGE:
            self._descent = Descent(self.record, self.budget, self.options)

    def _reduce(self) -> None:
        try:
            if not self.record.is_enough:
                self.reduced.shrink(self.budget)
        finally:
            # A given state has no counterpart in a reduced problem.
            if self.initial is not None and self.reduced.model.size:
                self.reduced = Reduced(self.problem.model)
            if self.reduced.model is not self.record.model:
                self.record, self.portfolio, self._descent = self._new_record(), None, None
        if self.record is not self.whole and not self.budget.out_of_time:
            self._begin_greedily()

    def _new_record(self) -> Record:
        goal = None if self.goal is None else self.reduced.own_energy(self.goal)
        restore = self.reduced.reduction.restore
        return Record(
            self.reduced.model,
            goal,
            loss=lambda state: self.judge.loss(restore(state)),
            confirms=lambda state: self.judge.reaches(restore(state)),
        )

    def _report(self, share: float) -> None:
        if self.progress:
            energy = min(self.reduced.original_energy(self.record.energy), self.whole.energy)
            self.progress(share, self.problem.objective_at(energy))

    def _best(self) -> tuple[NDArray, Record]:
        """The best state of the problem as given, and the record that it comes from."""
        if self.record is not self.whole:
            state = self.reduced.reduction.restore(self.record.state)
            if not self.whole.is_below(self.problem.model.energy(state)):
                return state, self.record
        return self.whole.state, self.whole

    def _result(self, stopped: str) -> Result:
        problem, (state, record) = self.problem, self._best()
        values = problem.values(state)
        if self.initial is not None:  # which the model may not be able to hold
            values = min(values, self.initial, key=self.judge.loss_of)
        own_notes = self.portfolio.notes if self.portfolio else []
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
            notes=[*filter(None, [problem.breach(values)]), *problem.notes, *own_notes],
            seconds=self.budget.elapsed,
        )

    def _settings(self, record: Record) -> dict[str, Any]:
        settings = record.found_with or GREEDY | {"solver": "reduction"}
        if not record.found_with and self.portfolio:
            settings = self.portfolio.first_settings() or settings
        settings = self.reduced.in_original_units(settings) if record is self.record else settings
        if self.options.is_automatic:  # the same keys, whichever method wins
            range_name = methods_for(self.problem.model)[0].range_name
            settings = settings | {range_name: settings.get(range_name)}
        pilots = self.portfolio.pilots() if self.portfolio else []
        for pilot in pilots:
            pilot["score"] = self.problem.objective_at(self.reduced.original_energy(pilot["score"]))
        return settings | {
            "requested_layers": self.options.layers,
            "pilots": pilots,
            "reduced_to": self.reduced.summary(),
            "shares": self.budget.shares(),
        }
