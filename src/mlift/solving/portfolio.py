"""The search: a portfolio of candidates that share the budget.

The leader's turns double in length, which finds the right length of a run at no more than twice its
cost. After each, every other candidate may catch up to its share of the leader's work. A method can
look useless until its runs are long, so none is ever dropped: a loss only makes its share smaller.
"""

from collections.abc import Callable
from typing import Any

from mlift.lifting.lift import size_refusal
from mlift.problems.factors import Inequalities
from mlift.reducing.rules import step_cost
from mlift.solving.budget import Budget
from mlift.solving.candidate import HARD_AFTER, Candidate, Rounds
from mlift.solving.catalogue import method_named, portfolio_for
from mlift.solving.lifts import after_a_pilot, lifted
from mlift.solving.method import Method, Ring
from mlift.solving.options import Options
from mlift.solving.proofs import PROVEN
from mlift.solving.record import Record
from mlift.solving.refining import Descent, Merging, Reheats

DEFAULT_WORK = 4e9  # in estimated nanoseconds on one core
LIFTS_SHARE = 1 / 8  # of the leader's work, for all the lifts that do not lead
_LOSS = 1 / 4
_ADVANCE = 8  # a first turn may cost this many times all the work so far
_LEAST_DEFAULT_SWEEPS = 64  # even a huge problem gets this many
_BRIEF_WORK = 3e6
_MARGIN = 0.93  # of the time that is left, since a run that is cut short is worth little


class Portfolio:
    """A large problem comes with the `descent` that has led to its record. That then leads."""

    def __init__(
        self, record: Record, budget: Budget, options: Options, descent: Descent | None = None
    ) -> None:
        self.record, self._budget, self._options = record, budget, options
        self._shared, self._work = (record, budget, options), options.work or DEFAULT_WORK
        self.notes, self._candidates = list[str](), list[Candidate]([descent] if descent else [])
        self._waiting = [(method_named(record.model, options.solver), 1.0)]
        if options.is_automatic:
            self._waiting = portfolio_for(record.model)
        self._rings: list[tuple[Method, Ring]] = []
        self._control: Rounds | None = None
        self._unjudged: set[Candidate] = set()  # until the leader has done about as much work
        self._first: Rounds | None = None
        self._leader: Candidate = descent or self._set_up_next()
        self._holder: Candidate = self._leader

    def lead_briefly(self) -> None:
        """Makes the leader's first few turns, which `run` then does not repeat."""
        while self._leader.spent < _BRIEF_WORK and not self._reason_to_stop():
            self._leader.lead(DEFAULT_WORK)

    def run(self) -> str:
        """Search, and return the reason for stopping."""
        options, budget = self._options, self._budget
        if options.layers is not None and options.layers > 1:
            self._lift_as_asked(Ring(options.layers))
        if not budget.is_timed:
            leader = self._leader if isinstance(self._leader, Rounds) else self._set_up_next()
            least = leader.cost_of(options.sweeps or _LEAST_DEFAULT_SWEEPS) * self._all_shares()
            budget.limit = budget.spent + (least if options.sweeps else max(self._work, least))
            if options.sweeps:
                self._lead()
                return "target reached" if self.record.reaches_goal else "sweeps done"
        while not (reason := self._reason_to_stop()) and self._round():
            pass
        return reason or ("time limit" if budget.is_timed else "default effort spent")

    def first_settings(self) -> dict[str, Any]:
        return self._first.method.settings() | {"sweeps": 0} if self._first else {}

    def pilots(self) -> list[dict[str, Any]]:
        """The last runs of a method and of its lifts, once one of these has run."""
        tried = [one for one in self._candidates if isinstance(one, Rounds) and one.turns]
        names = {one.method.name for one in tried if one.method.ring.layers > 1}
        return [
            one.method.ring.settings()
            | {"sweeps": int(one.sweeps), "score": float(one.turns[-1].elite.mean())}
            for one in tried
            if one.method.name in names and not self._control
        ]

    def _round(self) -> bool:
        """Returns False if the budget has no room for one."""
        if self._leader.borrows and self._first and self._leader.least_work > self._allowance():
            self._promote(self._first)
        has_led = self._lead() or self._hand_on_the_lead()
        is_new = self._admit_new_candidates()
        for candidate in self._candidates:
            self._judge(candidate)
            if candidate not in (self._leader, self._control) and not self._reason_to_stop():
                self._offer_a_turn(candidate)
        return has_led or is_new

    def _lead(self) -> bool:
        leader, control = self._leader, self._control
        if not self._with_credit(leader, lambda: leader.lead(self._allowance())):
            return False
        if control and isinstance(leader, Rounds) and not self.record.reaches_goal:
            control.take_turn(leader.sweeps, min(leader.runs, control.method.batch_runs))
        return True

    def _hand_on_the_lead(self) -> bool:
        """What is too little for a longer run can serve a candidate that goes on from a state."""
        borrowers = [one for one in self._candidates[::-1] if one.borrows]
        for heir in dict.fromkeys([self._holder, *borrowers]):
            allowed = _MARGIN * self._budget.remaining
            if heir.goes_on and self._with_credit(heir, lambda: heir.lead(allowed)):  # noqa: B023
                return True
        return False

    def _with_credit(self, candidate: Candidate, turn: Callable[[], Any]) -> Any:
        """Note who holds the record. A borrower must have lowered it, and others must reach it."""
        before, turns, result = self.record.energy, len(candidate.turns), turn()
        if len(candidate.turns) > turns:
            is_level = not candidate.borrows and candidate is self._leader
            is_level = is_level and not self.record.is_below(candidate.turns[-1].elite[0])
            if self.record.is_below(before) or is_level:
                self._holder = candidate
        return result

    def _allowance(self) -> float:
        return _MARGIN * self._budget.remaining / self._all_shares()

    def _all_shares(self) -> float:
        """The work of the leader's turn with all that follows it, over its own."""
        most = self._leader.spent + self._budget.remaining
        others = (one for one in self._candidates if one is not self._leader)
        return 1 + sum(one.share for one in others if one.least_work <= one.share * most)

    def _offer_a_turn(self, candidate: Candidate) -> None:
        owed = candidate.share * (self._leader.spent or self._budget.spent) - candidate.spent
        work, least = min(owed, _MARGIN * self._budget.remaining), candidate.least_work
        is_early = not (candidate.turns or candidate.borrows)
        if work >= least or (is_early and self._may_advance(least / candidate.share)):
            self._with_credit(candidate, lambda: candidate.spend(work))
            self._unjudged.add(candidate)
            if not candidate.borrows:  # whose gain must first outlast the leader's next turn
                self._judge(candidate)

    def _may_advance(self, work: float) -> bool:
        """A candidate that starts afresh gets an early turn, even if its shortest is long."""
        return work <= min(_ADVANCE * self._budget.spent, 0.6 * self._budget.remaining)

    def _judge(self, candidate: Candidate) -> None:
        """Update a candidate's share, by comparing it with the leader at equal work."""
        leader, resolution = self._leader, self.record.resolution
        if candidate not in self._unjudged or not candidate.turns:
            return
        turn, lowered = candidate.turns[-1], max(_LOSS * candidate.share, candidate.least_share)
        if candidate.borrows:
            has_gained = len(candidate.turns) < 2 or turn.beats(candidate.turns[-2], resolution)
            candidate.share = 1.0 if candidate is self._holder and has_gained else lowered
        elif leader.borrows:  # which can only improve on what others find
            if candidate is self._holder:
                self._promote(candidate)
        elif not leader.turns or candidate.spent > 2 * leader.spent:
            return
        elif turn.beats(leader.turns[-1], resolution):
            self._promote(candidate)
        elif isinstance(candidate, Rounds) and candidate.method.ring.layers > 1:
            candidate.share = LIFTS_SHARE / len(candidate.method.rings)
        elif leader.turn_like(turn).beats(turn, resolution):
            candidate.share = lowered
        elif turn.beats(leader.turn_like(turn), resolution):
            candidate.share = 1.0
        self._unjudged.discard(candidate)

    def _promote(self, candidate: Candidate) -> None:
        self._unjudged = self._unjudged - {candidate} | {self._leader}
        self._leader, candidate.share = candidate, 1.0

    def _admit_new_candidates(self) -> bool:
        """Set up each method that the budget can bear, and the lifts once the problem is hard."""
        budget, model, before = self._budget, self.record.model, len(self._candidates)
        while self._waiting and not self._reason_to_stop():
            kind, share = self._waiting[0]
            steps = kind.least_steps / share
            if not (self._first or (isinstance(self._leader, Descent) and self._leader.gains_fast)):
                if not budget.has_time_for(2 * kind.setup_steps * step_cost(model)):
                    break
            elif not self._may_advance(steps * budget.slowness * step_cost(model)):
                break
            work = self._set_up_next().least_work
            if not budget.is_timed and work <= self._work:
                budget.limit = max(budget.limit, 3 * work)  # so that its first turn fits
        for base, ring in self._rings if budget.spent >= HARD_AFTER else ():
            first_runs = 4 * base.first_sweeps * base.lifted_cost(ring.layers)
            work = base.pilot_cost(ring.layers) + first_runs
            share = LIFTS_SHARE / len(base.rings)
            if work <= min(share * self._leader.spent, budget.remaining / 2):
                self._rings = [one for one in self._rings if one != (base, ring)]
                method = after_a_pilot(lifted(base, ring, self._options), self._options, budget)
                self._rounds_of(method, share)
        return len(self._candidates) > before

    def _set_up_next(self) -> Rounds:
        model, options = self.record.model, self._options
        kind, share = self._waiting.pop(0)
        method = kind(model, options.seed)
        if options.beta_range:
            method = method.with_range(options.beta_range)
        if (method.name == "sa" or not options.is_automatic) and options.layers is None:
            fitting = [ring for ring in method.rings if not size_refusal(model, ring.layers)]
            self._rings = [(method, ring) for ring in fitting]
        rounds = self._rounds_of(method, share)
        if not self._first and options.is_automatic:
            if not isinstance(model, Inequalities):  # two colourings name their colours differently
                self._candidates.append(Merging(method, *self._shared))
            self._candidates.append(Reheats(rounds, *self._shared))
        self._first = self._first or rounds
        return rounds

    def _rounds_of(self, method: Method, share: float) -> Rounds:
        """Only a lift has to earn back what it cost to set up."""
        rounds, layers = Rounds(method, *self._shared), method.ring.layers
        setup = method.setup_steps * step_cost(method.model) * layers + method.pilot_cost(layers)
        rounds.share, rounds.spent = share, self._budget.charge(method.title, setup) * (layers > 1)
        self._candidates.append(rounds)
        return rounds

    def _lift_as_asked(self, ring: Ring) -> None:
        """Such a lift may lock into terrible states, so one layer runs beside it. It keeps the
        unlifted temperatures if a pilot would take longer than the search."""
        budget, options, plain = self._budget, self._options, self._first
        assert plain
        # Each directed edge solves an assignment problem on the layers. That cannot be cut short.
        if not budget.has_time_for(2 * self.record.model.edge_count * (100 + 8 * ring.layers**2)):
            self.notes.append(f"no lift ran: drawing {ring.layers} layers would take all the time")
            return
        self._control, plain.share = plain, 1 / ring.layers
        method, work = lifted(plain.method, ring, options), self._work
        if budget.is_timed:
            work = budget.remaining / 2
        elif options.sweeps:
            batches = -(-(options.runs or 2 * method.batch_runs) // method.batch_runs)
            work = max(options.sweeps * (batches + 1 / ring.layers) * method.sweep_cost, HARD_AFTER)
        if method.pilot_cost(ring.layers) <= work:
            method = after_a_pilot(method, options, budget)
        self._leader = self._holder = self._rounds_of(method, 1)

    def _reason_to_stop(self) -> str | None:
        record, budget = self.record, self._budget
        if record.is_enough:
            return "target reached" if record.reaches_goal else PROVEN
        if budget.out_of_time and (record.found_with or self._leader.turns):
            return "time limit"
        if record.is_confirmed and not budget.is_timed and budget.spent >= HARD_AFTER:
            return "best found repeatedly"
        return None
