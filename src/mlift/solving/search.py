"""The search: rounds of independent runs, each twice as long as the last.

Doubling finds the right run length at no more than twice its cost. Once a problem has shown itself
hard, pilot runs compare a few lifts with M = 1 at equal cost, and the winner gets the rest.
"""

import contextlib
import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import draw_lift
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.method import Method, Outcome, Ring
from mlift.solving.options import MAX_SWEEPS, Options
from mlift.threads import in_threads

# Work is in estimated nanoseconds on one core.
DEFAULT_WORK = 4e9
_WORK_BEFORE_PILOTS = 2e8
_WORK_WORTH_A_THREAD = 2e7
_FIRST_SWEEPS = 32
_LEAST_DEFAULT_SWEEPS = 64  # even a huge problem gets this many
_CONFIRMING_ROUNDS = 3
_CONFIRMING_HITS = 20
_PILOT_ELITE = 8  # pilots compare the mean of this many best runs


class Search:
    def __init__(self, base: Method, options: Options, budget: Budget, goal: float | None) -> None:
        self.base, self.options, self.budget = base, options, budget
        self.goal = goal
        self.resolution = base.model.resolution
        self.state = base.trivial()
        self.energy = float(base.model.energy(self.state))
        self.found_with: dict[str, Any] = base.settings() | {"sweeps": 0}
        self.hits = self.runs = self.rounds_with_hits = 0
        self.pilots: list[dict[str, Any]] = []
        self._rounds = itertools.count()
        self._work_per_second = 1e9

    def run(self) -> str:
        """Search, and return the reason for stopping."""
        options, budget = self.options, self.budget
        method = self.base
        if options.layers is not None and options.layers > 1:
            method = self._lifted(Ring(options.layers))
        if budget.seconds is None and options.sweeps is not None:
            budget.work = self._round_cost(method, options.sweeps)
            self._round(method, options.sweeps)
            return "sweeps done"
        if budget.seconds is None:
            budget.work = max(DEFAULT_WORK, self._round_cost(method, _LEAST_DEFAULT_SWEEPS))

        sweeps = options.sweeps or _FIRST_SWEEPS
        if self._round_cost(method, sweeps) > DEFAULT_WORK / 4:
            self._run(self.base, 2, 1)  # something to show if the first round is interrupted
        piloted = options.layers is not None
        while not (reason := self._reason_to_stop()):
            remaining = budget.remaining(self._work_per_second)
            cost = self._round_cost(method, sweeps)
            if not piloted and budget.spent >= _WORK_BEFORE_PILOTS and remaining > 8 * cost:
                method, piloted = self._best_in_pilots(max(sweeps // 4, _FIRST_SWEEPS)), True
                sweeps = options.sweeps or max(sweeps // method.ring.layers, 1)
                continue
            last = options.sweeps is None and remaining < 3 * cost
            if last:  # no room for another doubling: put all that is left into this round
                sweeps = int(min(max(sweeps * remaining / cost, 1), MAX_SWEEPS))
            self._round(method, sweeps)
            if last and budget.seconds is None:
                return self._reason_to_stop() or "default effort spent"
            sweeps = options.sweeps or min(2 * sweeps, MAX_SWEEPS)
        return reason

    def _reason_to_stop(self) -> str | None:
        if self._reached(self.goal):
            return "target reached"
        if self._reached(self.base.floor):
            return "proven optimal"
        if self.budget.out_of_time:
            return "time limit"
        confirmed = self.rounds_with_hits >= _CONFIRMING_ROUNDS and self.hits >= _CONFIRMING_HITS
        if confirmed and self.budget.seconds is None and self.budget.spent >= _WORK_BEFORE_PILOTS:
            return "best found repeatedly"
        return None

    def _reached(self, energy: float | None) -> bool:
        return energy is not None and self.energy <= energy + self.resolution

    def _lifted(self, ring: Ring) -> Method:
        asked = {name: getattr(self.options, name) for name in ("width", "drift")}
        ring = ring._replace(**{name: value for name, value in asked.items() if value is not None})
        seed = derive_seed(self.options.seed, "lift", ring)
        log_q = mixing.ring(*ring)
        if any(value is not None for value in asked.values()):
            warn_of_copies(log_q)
        return self.base.on(draw_lift(self.base.model, log_q, seed), ring)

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
        """A lift that won no pilot may lock into terrible states, so M = 1 runs beside it."""
        return method is not self.base and not self.pilots

    def _round(self, method: Method, sweeps: int) -> None:
        runs = self._runs_per_round(method, sweeps)
        self._run(method, sweeps, runs)
        if self._needs_control(method) and not self._reached(self.goal):
            self._run(self.base, sweeps, min(runs, self.base.batch_runs))

    def _best_in_pilots(self, sweeps: int) -> Method:
        """A method takes the lead only by more than the scatter of the two could explain."""
        best, leading = self.base, None
        for ring in (None, *self.base.candidates):
            if self._reason_to_stop():
                break
            method = self._lifted(ring) if ring else self.base
            length = max(sweeps // method.ring.layers, 1)
            elite = np.sort(self._run(method, length, 2 * method.batch_runs))[:_PILOT_ELITE]
            score = float(elite.mean())
            self.pilots.append(method.ring.settings() | {"sweeps": length, "score": score})
            if leading is None or leading.mean() - score > self._scatter(leading, elite):
                best, leading = method, elite
        return best

    def _scatter(self, first: NDArray, second: NDArray) -> float:
        return max((np.ptp(first) + np.ptp(second)) / 2, self.resolution)

    def _run(self, method: Method, sweeps: int, runs: int) -> NDArray[np.float64]:
        """Make the runs and keep the best. Returns the energies of all."""
        if self.options.sweeps is None and sweeps > method.longest:
            sweeps, runs = int(method.longest), runs * round(sweeps / method.longest)
        label, watcher = next(self._rounds), self.budget.watcher(method.sweep_cost)

        def run_batch(first: int) -> Outcome:
            seed = derive_seed(self.options.seed, label, first)
            return method.run(sweeps, seed, min(runs - first, method.batch_runs), watcher)

        started, energies, hit = self.budget.elapsed, [], False
        firsts = range(0, runs, method.batch_runs)
        with contextlib.closing(in_threads(run_batch, firsts, self.options.threads)) as outcomes:
            for outcome in outcomes:
                energies.append(outcome.energies)
                hit |= self._keep(outcome, method, sweeps)
                if self._reached(self.goal) or self.budget.out_of_time:
                    break
        self.rounds_with_hits += hit
        work = len(energies) * sweeps * method.sweep_cost
        self.budget.spent += work
        self._work_per_second = work / max(self.budget.elapsed - started, 1e-6)
        return np.concatenate(energies)

    def _keep(self, outcome: Outcome, method: Method, sweeps: int) -> bool:
        """Take in one batch. Returns whether it reached the best energy so far."""
        lowest = float(outcome.energies.min())
        improved = lowest < self.energy - self.resolution
        if improved:
            self.hits = self.rounds_with_hits = 0
        if lowest < self.energy or (lowest == self.energy and self.hits == 0):
            self.state, self.energy = outcome.best, lowest
            if self.hits == 0:
                self.found_with = method.settings() | {"sweeps": sweeps}
        hits = int((outcome.energies <= self.energy + self.resolution).sum())
        self.hits += hits
        self.runs += len(outcome.energies)
        return hits > 0
