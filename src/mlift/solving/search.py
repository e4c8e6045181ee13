"""The search: rounds of independent runs, each twice as long as the last.

Doubling finds the right run length at no more than twice its cost. Once a problem has shown itself
hard, a lift runs between the rounds, at its own temperatures, and takes them over if it wins.
"""

import contextlib
import itertools

import numpy as np
from numpy.typing import NDArray

from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import draw_lift, size_refusal
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.contest import TRAILING_SHARE, Contest, Side
from mlift.solving.method import Method, Outcome, OutOfTime, Ring
from mlift.solving.options import MAX_SWEEPS, Options
from mlift.solving.record import Record
from mlift.threads import in_threads

# Work is in estimated nanoseconds on one core.
DEFAULT_WORK = 4e9
_WORK_BEFORE_PILOTS = 2e8
_WORK_WORTH_A_THREAD = 2e7
_FIRST_SWEEPS = 32
_LEAST_DEFAULT_SWEEPS = 64  # even a huge problem gets this many
_FAIR_SWEEPS = 6000  # before the default effort ends, a lift gets one run of this length
_CONFIRMING_ROUNDS = 3
_CONFIRMING_HITS = 20


class Search:
    def __init__(self, base: Method, options: Options, budget: Budget, goal: float | None) -> None:
        self.base, self.options, self.budget, self.goal = base, options, budget, goal
        self.record = Record(base)
        rings = [ring for ring in base.candidates if not size_refusal(base.model, ring.layers)]
        self.contest = Contest(base, rings if options.layers is None else ())
        self._rounds = itertools.count()
        self._work_per_second = 1e9

    def run(self) -> str:
        """Search, and return the reason for stopping."""
        options, budget, method = self.options, self.budget, self.base
        if options.layers is not None and options.layers > 1:
            method = self._as_asked(Ring(options.layers))
            self.contest = Contest(method, ())
        if budget.seconds is None and options.sweeps is not None:
            budget.work = budget.spent + self._round_cost(method, options.sweeps)
            self._round(method, options.sweeps)
            return "sweeps done"
        if budget.seconds is None:
            budget.work = max(DEFAULT_WORK, self._round_cost(method, _LEAST_DEFAULT_SWEEPS))

        sweeps = options.sweeps or _FIRST_SWEEPS
        if self._round_cost(method, sweeps) > DEFAULT_WORK / 4:
            self._run(self.base, 2, 1)  # something to show if the first round is interrupted
        reason = self._doubling(sweeps)
        if not reason and self._lift_wins_a_fair_run():
            budget.work = budget.spent + DEFAULT_WORK
            reason = self._doubling(self.contest.leader.sweeps // 2)
        return reason or self._reason_to_stop() or "default effort spent"

    def _doubling(self, sweeps: int) -> str | None:
        """Make rounds until there is a reason to stop, or the work is spent."""
        options, budget, contest = self.options, self.budget, self.contest
        while not (reason := self._reason_to_stop()):
            method, before = self._method_of(contest.leader), budget.spent
            remaining = budget.remaining(self._work_per_second)
            cost = self._round_cost(method, sweeps)
            last = options.sweeps is None and remaining < 3 * cost
            if last:  # no room for another doubling: put all that is left into this round
                sweeps = int(min(max(sweeps * remaining / cost, 1), MAX_SWEEPS))
            contest.leader.note(sweeps, self._round(method, sweeps))
            if budget.seconds is None and (last or budget.spent >= budget.work):
                return self._reason_to_stop()
            contest.credit += TRAILING_SHARE * (budget.spent - before)
            if budget.spent >= _WORK_BEFORE_PILOTS and not self._reason_to_stop():
                before = budget.spent
                self._challenge(min(contest.credit, budget.remaining(self._work_per_second)))
                contest.credit -= budget.spent - before
            sweeps = options.sweeps or min(2 * contest.leader.sweeps, MAX_SWEEPS)
        return reason

    def _challenge(self, work: float, most_sweeps: int = MAX_SWEEPS) -> bool:
        """Give the side that is behind as long a run as `work` allows. Returns whether it won."""
        if (side := self.contest.challenger) is None:
            return False
        if side.method is None:
            sweep_cost = self.base.lifted_cost(side.ring.layers)
            if work < (self.base.pilot_sweeps + 4 * _FIRST_SWEEPS) * sweep_cost:
                return False
        before, method = self.budget.spent, self._method_of(side)
        runs = method.fewest_runs
        affordable = (work - (self.budget.spent - before)) / method.cost_of(runs)
        sweeps = int(min(affordable, self.options.sweeps or most_sweeps))
        if sweeps < (self.options.sweeps or side.sweeps + 1) or self.budget.out_of_time:
            return False
        side.note(sweeps, self._run(method, sweeps, runs))
        return self.contest.judge(side, self.record.resolution)

    def _lift_wins_a_fair_run(self) -> bool:
        if self.contest.leader.method is not self.base or not self.base.pilot_sweeps:
            return False
        return self._challenge(2 * DEFAULT_WORK, _FAIR_SWEEPS)

    def _reason_to_stop(self) -> str | None:
        record = self.record
        if record.reaches(self.goal):
            return "target reached"
        if record.reaches(self.base.floor):
            return "proven optimal"
        if self.budget.out_of_time:
            return "time limit"
        confirmed = (
            record.rounds_with_hits >= _CONFIRMING_ROUNDS and record.hits >= _CONFIRMING_HITS
        )
        if confirmed and self.budget.seconds is None and self.budget.spent >= _WORK_BEFORE_PILOTS:
            return "best found repeatedly"
        return None

    def _method_of(self, side: Side) -> Method:
        if side.method is None:
            side.method = self._with_own_temperatures(self._lifted(side.ring))
        return side.method

    def _as_asked(self, ring: Ring) -> Method:
        """The lift keeps the unlifted temperatures if a pilot would take longer than the search."""
        method, seconds, sweeps = self._lifted(ring), self.budget.seconds, self.options.sweeps
        work = seconds * 1e9 / 2 if seconds else DEFAULT_WORK
        if sweeps and not seconds:
            work = max(self._round_cost(method, sweeps), _WORK_BEFORE_PILOTS)
        return self._with_own_temperatures(method) if method.pilot_cost <= work else method

    def _lifted(self, ring: Ring) -> Method:
        asked = {name: getattr(self.options, name) for name in ("width", "drift")}
        ring = ring._replace(**{name: value for name, value in asked.items() if value is not None})
        seed = derive_seed(self.options.seed, "lift", ring)
        log_q = mixing.ring(*ring)
        if any(value is not None for value in asked.values()):
            warn_of_copies(log_q)
        return self.base.on(draw_lift(self.base.model, log_q, seed), ring)

    def _with_own_temperatures(self, method: Method) -> Method:
        seed = derive_seed(self.options.seed, "band", method.ring)
        self.budget.spent += method.pilot_cost
        with contextlib.suppress(OutOfTime):
            return method.with_own_temperatures(seed, self.budget.watcher(method.cost_of(1)))
        return method

    def _runs_per_round(self, method: Method, sweeps: int) -> int:
        if self.options.runs is not None:
            return self.options.runs
        if self.options.sweeps is None and sweeps * method.sweep_cost < _WORK_WORTH_A_THREAD:
            return method.batch_runs
        # Only under a time limit, and only in long rounds, may the machine shape the search.
        long = self.budget.seconds is not None and self.budget.spent >= _WORK_BEFORE_PILOTS
        return method.batch_runs * (self.options.threads if long else 2)

    def _round_cost(self, method: Method, sweeps: int) -> float:
        batches = -(-self._runs_per_round(method, sweeps) // method.batch_runs)
        control = self.base.sweep_cost if self._needs_control(method) else 0
        return sweeps * (batches * method.sweep_cost + control)

    def _needs_control(self, method: Method) -> bool:
        """A lift that was asked for may lock into terrible states, so M = 1 runs beside it."""
        return method is not self.base and self.options.layers is not None

    def _round(self, method: Method, sweeps: int) -> NDArray[np.float64]:
        runs = self._runs_per_round(method, sweeps)
        energies = self._run(method, sweeps, runs)
        if self._needs_control(method) and not self.record.reaches(self.goal):
            self._run(self.base, sweeps, min(runs, self.base.batch_runs))
        return energies

    def _run(self, method: Method, sweeps: int, runs: int) -> NDArray[np.float64]:
        """Make the runs and keep the best. Returns the energies of all."""
        if self.options.sweeps is None and sweeps > method.longest:
            sweeps, runs = int(method.longest), runs * round(sweeps / method.longest)
        label = next(self._rounds)

        def run_batch(first: int) -> Outcome:
            count = min(runs - first, method.batch_runs)
            watcher = self.budget.watcher(method.cost_of(count))
            return method.run(sweeps, derive_seed(self.options.seed, label, first), count, watcher)

        started, energies, hit = self.budget.elapsed, [], False
        firsts = range(0, runs, method.batch_runs)
        with contextlib.closing(in_threads(run_batch, firsts, self.options.threads)) as outcomes:
            for outcome in outcomes:
                energies.append(outcome.energies)
                hit |= self.record.keep(outcome, method, sweeps)
                if self.record.reaches(self.goal) or self.budget.out_of_time:
                    break
        self.record.rounds_with_hits += hit
        work = sweeps * sum(method.cost_of(len(batch)) for batch in energies)
        self.budget.spent += work
        if method is self.contest.leader.method:
            self._work_per_second = work / max(self.budget.elapsed - started, 1e-6)
        return np.concatenate(energies)
