"""`mlift.solve`."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

from mlift.lifting.lift import check_lift_size
from mlift.problems.problem import Problem
from mlift.solving.budget import Budget
from mlift.solving.catalogue import method_for
from mlift.solving.options import Options
from mlift.solving.search import Search

SECONDS_FOR_A_TARGET = 60.0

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
    runs: int  # how many independent runs were made
    hits: int  # how many of them reached `objective`
    details: dict[str, float]  # such as the number of violated hard clauses
    notes: list[str] = field(default_factory=list)  # what the reader assumed or set aside


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. It carries the best result so far."""

    def __init__(self, result: Result) -> None:
        self.result = result


def solve_problem(problem: Problem, options: Options, progress: Progress | None = None) -> Result:
    check_lift_size(problem.model, options.layers or 1)
    seconds, goal = options.seconds, None
    if options.target is not None:
        goal = problem.energy_at(options.target)
        if seconds is None and options.sweeps is None:
            seconds = SECONDS_FOR_A_TARGET

    def report(share: float) -> None:
        if progress:
            progress(share, problem.objective_at(search.record.energy))

    def result(stopped: str) -> Result:
        elapsed, values = budget.elapsed, problem.values(search.record.state)
        pilots = [
            pilot | {"score": problem.objective_at(pilot["score"])}
            for pilot in search.contest.pilots()
        ]
        return Result(
            objective=problem.objective(values),
            solution=dict(zip(problem.labels, values.tolist(), strict=True)),
            seed=options.seed,
            settings=search.record.found_with
            | {"requested_layers": options.layers, "pilots": pilots},
            seconds=elapsed,
            convention=problem.convention,
            stopped=stopped,
            # The first guess counts as a run if no other reached it.
            runs=search.record.runs + (search.record.hits == 0),
            hits=max(search.record.hits, 1),
            details=problem.details(values),
            notes=list(problem.notes),
        )

    budget = Budget(seconds, report)
    with budget.compiler.running():
        method = method_for(problem.model, options.solver, options.seed)
        if options.beta_range:
            method = method.with_range(options.beta_range)
        search = Search(method, options, budget, goal)
        try:
            return result(search.run())
        except KeyboardInterrupt:
            raise Interrupted(result("interrupted")) from None
