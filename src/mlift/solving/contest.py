"""Which method, and which lift if any, gets the search's work.

One may look no better than another until a run is long enough, and then win outright. So none is
dropped after a short trial: a side that is behind keeps a fixed share of the work.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.solving.method import Method, Ring

# Of the leader's work: for all the lifts that are behind, and for each unlifted method that is.
LIFTS_SHARE, _TRAILING_SHARE = 1 / 7, 1 / 4
_ELITE = 8  # sides are compared by the mean of this many best runs
_STRIKES = 2  # a method is behind once it has lost this many turns in a row


class Turn(NamedTuple):
    work: float
    elite: NDArray[np.float64]


@dataclass(eq=False)
class Side:
    ring: Ring
    method: Method | None = None  # a lift is drawn when its first turn comes
    sweeps: int = 0  # of its last runs
    turns: list[Turn] = field(default_factory=list)
    credit: float = 0.0  # the work that it is owed

    def note(self, sweeps: int, energies: NDArray[np.float64], work: float) -> None:
        self.sweeps = sweeps
        self.turns.append(Turn(work, np.sort(energies)[:_ELITE]))

    @property
    def score(self) -> float:
        return float(self.turns[-1].elite.mean())

    def turn_like(self, other: Turn) -> Turn:
        return min(self.turns, key=lambda turn: abs(np.log((turn.work + 1) / (other.work + 1))))


class Contest:
    def __init__(self, first: Method, lifts: Sequence[Ring], rivals: Sequence[Method]) -> None:
        self.leader = Side(first.ring, first)
        self._unlifted = [self.leader, *(Side(rival.ring, rival) for rival in rivals)]
        self._lifts, self._resolution = list(map(Side, lifts)), first.model.resolution
        self.lifts_credit = 0.0

    @property
    def challenging_lift(self) -> Side | None:
        """Each has a first turn. After that, the best of them has all."""
        behind = [side for side in self._lifts if side is not self.leader]
        return min(behind, key=lambda s: s.score if s.sweeps else -np.inf, default=None)

    def shares(self) -> dict[Side, float]:
        """Of the unlifted methods that do not lead. One that keeps up gets an equal share."""
        return {
            side: _TRAILING_SHARE if self._is_behind(side) else 1.0
            for side in self._unlifted
            if side is not self.leader
        }

    def judge(self, side: Side) -> bool:
        if wins := self._beats(side.turns[-1], self.leader.turns[-1]):
            self.leader = side
        return wins

    def _is_behind(self, side: Side) -> bool:
        """At equal work. Against the leader's longer runs, a small share would stay small."""
        lost = [self._beats(self.leader.turn_like(turn), turn) for turn in side.turns[-_STRIKES:]]
        return bool(lost) and all(lost)

    def _beats(self, turn: Turn, other: Turn) -> bool:
        """By more than the scatter of the two could explain."""
        scatter = (np.ptp(turn.elite) + np.ptp(other.elite)) / 2
        return bool(other.elite.mean() - turn.elite.mean() > max(scatter, self._resolution))

    def pilots(self) -> list[dict[str, Any]]:
        """The last runs of the first method and of its lifts, once one of these has run."""
        rows = [
            side.ring.settings() | {"sweeps": side.sweeps, "score": side.score}
            for side in [self._unlifted[0], *self._lifts]
            if side.sweeps
        ]
        return rows if len(rows) > 1 else []
