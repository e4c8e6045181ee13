"""The search: rounds of independent runs, each twice as long as the last.

Doubling finds the right run length at no more than twice its cost. Between the leading method's
rounds the others take turns, and one that wins takes the rounds over. Once a problem has shown
itself hard, a lift is among them, at its own temperatures.
"""

import contextlib

from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import draw_lift, size_refusal
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.catalogue import rivals_for
from mlift.solving.contest import LIFTS_SHARE, Contest, Side
from mlift.solving.method import Method, Outcome, OutOfTime, Ring
from mlift.solving.options import MAX_SWEEPS, Options
from mlift.solving.proofs import PROVEN
from mlift.solving.record import Record
from mlift.solving.refining import Refinement
from mlift.solving.rounds import HARD_AFTER, Rounds

DEFAULT_WORK = 4e9  # in estimated nanoseconds on one core
_FIRST_SWEEPS, _FEWEST_SWEEPS = 32, 8
_LEAST_DEFAULT_SWEEPS = 64  # even a huge problem gets this many
_FAIR_SWEEPS = 6000  # before the default effort ends, a lift gets one run of this length
_BRIEF_WORK = 3e6
_CONFIRMING_ROUNDS = 3
_CONFIRMING_HITS = 20


class Search:
    def __init__(self, base: Method, options: Options, budget: Budget, record: Record) -> None:
        self.base, self.options, self.budget = base, options, budget
        self.record = record
        self.rounds = Rounds(self.record, options, budget)
        rivals = rivals_for(base.model, options.seed) if options.leaves_the_choice else []
        for method in [base, *rivals]:
            method.goal = self.record.enough
        rings = [ring for ring in base.candidates if not size_refusal(base.model, ring.layers)]
        self.contest = Contest(base, rings if options.layers is None else (), rivals)
        self._refinement = Refinement(base, self.rounds) if options.leaves_the_choice else None

    def reaches_the_goal_at_once(self) -> bool:
        """Makes the first few rounds, which `run` then does not repeat."""
        while self.budget.spent < _BRIEF_WORK and not self.rounds.finished:
            sweeps = max(_FIRST_SWEEPS, 2 * self.contest.leader.sweeps)
            outcome, work = self._round(self.base, sweeps)
            self.contest.leader.note(sweeps, outcome.energies, work)
        return self.record.reaches_goal

    def run(self) -> str:
        """Search, and return the reason for stopping."""
        options, budget, method = self.options, self.budget, self.base
        if options.layers is not None and options.layers > 1:
            method = self._as_asked(Ring(options.layers))
            self.contest = Contest(method, (), ())
        if budget.seconds is None and options.sweeps is not None:
            budget.work = budget.spent + self._round_cost(method, options.sweeps)
            self._round(method, options.sweeps)
            return "sweeps done"
        if budget.seconds is None:
            least = self._round_cost(method, _LEAST_DEFAULT_SWEEPS) * self._all_shares()
            budget.work = max(DEFAULT_WORK, least)

        sweeps = options.sweeps or max(_FIRST_SWEEPS, 2 * self.contest.leader.sweeps)
        if self._round_cost(method, sweeps) > DEFAULT_WORK / 4:
            self.rounds.run(self.base, 2, 1)  # something to show if the first round is interrupted
        reason = self._doubling(sweeps)
        if not reason and self._lift_wins_a_fair_run():
            budget.work = budget.spent + DEFAULT_WORK
            reason = self._doubling(self.contest.leader.sweeps // 2)
        return reason or self._reason_to_stop() or "default effort spent"

    def _doubling(self, sweeps: int) -> str | None:
        """Make rounds until there is a reason to stop, or the work is spent."""
        options, budget, contest = self.options, self.budget, self.contest
        while not (reason := self._reason_to_stop()):
            leader, method = contest.leader, self._method_of(contest.leader)
            remaining = self.rounds.remaining_for(method) / self._all_shares()
            cost = self._round_cost(method, sweeps)
            last = options.sweeps is None and remaining < 3 * cost
            if last:  # no room for another doubling: put all that is left into this round
                sweeps = int(min(max(sweeps * remaining / cost, 1), MAX_SWEEPS))
            outcome, work = self._round(method, sweeps)
            # A short round at the very end says nothing new about its method.
            if not last or sweeps >= leader.sweeps:
                leader.note(sweeps, outcome.energies, work)
            if self._refinement and not self._reason_to_stop():
                self._refinement.follow(method, sweeps, outcome, work)
            self._give_rivals_turns(work)
            if budget.seconds is None and (last or budget.spent >= budget.work):
                return self._reason_to_stop()
            self._give_a_lift_a_turn(work)
            sweeps = options.sweeps or min(2 * contest.leader.sweeps, MAX_SWEEPS)
        return reason

    def _all_shares(self) -> float:
        """The work of a round with all that follows it, over the round's own."""
        refining = self._refinement.share if self._refinement else 0
        return 1 + refining + sum(self.contest.shares().values())

    def _give_rivals_turns(self, work: float) -> None:
        for side, share in self.contest.shares().items():
            method = self._method_of(side)
            side.credit += share * work
            affordable = min(side.credit, self.rounds.remaining_for(method))
            sweeps = self._length_of_turn(side, self.rounds.sweeps_for(method, affordable))
            if sweeps and not self._reason_to_stop():
                outcome, own_work = self._round(method, sweeps)
                side.note(sweeps, outcome.energies, own_work)
                side.credit -= own_work
                self.contest.judge(side)

    def _length_of_turn(self, side: Side, affordable: float) -> int:
        """As asked, or else longer than its last. 0 if it must go on saving."""
        sweeps = int(min(affordable, self.options.sweeps or MAX_SWEEPS))
        return sweeps * (sweeps >= (self.options.sweeps or max(side.sweeps + 1, _FEWEST_SWEEPS)))

    def _give_a_lift_a_turn(self, work: float) -> None:
        contest, before = self.contest, self.budget.spent
        contest.lifts_credit += LIFTS_SHARE * work
        if before >= HARD_AFTER and not self._reason_to_stop():
            self._challenge(min(contest.lifts_credit, self.rounds.remaining))
            contest.lifts_credit -= self.budget.spent - before

    def _challenge(self, work: float, most_sweeps: int = MAX_SWEEPS) -> bool:
        """Give a lift that is behind as long a run as `work` allows. Returns whether it won."""
        if (side := self.contest.challenging_lift) is None:
            return False
        if side.method is None:
            sweep_cost = self.base.lifted_cost(side.ring.layers)
            if work < (self.base.pilot_sweeps + 4 * _FIRST_SWEEPS) * sweep_cost:
                return False
        before, method = self.budget.spent, self._method_of(side)
        runs = method.fewest_runs
        affordable = (work - (self.budget.spent - before)) / method.cost_of(runs)
        sweeps = self._length_of_turn(side, min(affordable, most_sweeps))
        if not sweeps or self.budget.out_of_time:
            return False
        outcome = self.rounds.run(method, sweeps, runs)
        side.note(sweeps, outcome.energies, sweeps * method.cost_of(runs))
        return self.contest.judge(side)

    def _lift_wins_a_fair_run(self) -> bool:
        if self.contest.leader.ring.layers > 1 or not self.base.pilot_sweeps:
            return False
        return self._challenge(2 * DEFAULT_WORK, _FAIR_SWEEPS)

    def _reason_to_stop(self) -> str | None:
        record = self.record
        if record.is_enough:
            return "target reached" if record.reaches_goal else PROVEN
        if self.budget.out_of_time:
            return "time limit"
        confirmed = (
            record.rounds_with_hits >= _CONFIRMING_ROUNDS and record.hits >= _CONFIRMING_HITS
        )
        if confirmed and self.budget.seconds is None and self.budget.spent >= HARD_AFTER:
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
            work = max(self._round_cost(method, sweeps), HARD_AFTER)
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
        self.budget.spend(method.title, method.pilot_cost)
        with contextlib.suppress(OutOfTime):
            return method.with_own_temperatures(seed, self.budget.watcher(method.cost_of(1)))
        return method

    def _round_cost(self, method: Method, sweeps: int) -> float:
        control = self.base.sweep_cost if self._needs_control(method) else 0
        return self.rounds.cost_of(method, sweeps) + sweeps * control

    def _needs_control(self, method: Method) -> bool:
        """A lift that was asked for may lock into terrible states, so M = 1 runs beside it."""
        return method.ring.layers > 1 and self.options.layers is not None

    def _round(self, method: Method, sweeps: int) -> tuple[Outcome, float]:
        """What it found, and the work that it took."""
        runs, before = self.rounds.runs_of(method, sweeps), self.budget.spent
        outcome = self.rounds.run(method, sweeps, runs)
        if self._needs_control(method) and not self.record.reaches_goal:
            self.rounds.run(self.base, sweeps, min(runs, self.base.batch_runs))
        return outcome, self.budget.spent - before
