"""Which method, and which lift if any, gets the search's work.

One may look no better than another until a run is long enough, and then win outright. So none is
dropped after a short trial: a side that is behind keeps a fixed share of the work.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.solving.method import Method, Ring

# Of the leader's work: for all the lifts that are behind, and for each unlifted method that is.
LIFTS_SHARE, _TRAILING_SHARE = 1 / 7, 1 / 4
_ELITE = 8  # sides are compared by the mean of this many best runs


@dataclass(eq=False)
class Side:
    ring: Ring
    method: Method | None = None  # a lift is drawn when its first turn comes
    sweeps: int = 0  # of its last runs
    elite: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    credit: float = 0.0  # the work that it is owed

    def note(self, sweeps: int, energies: NDArray[np.float64]) -> None:
        self.sweeps, self.elite = sweeps, np.sort(energies)[:_ELITE]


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
        return min(behind, key=lambda s: s.elite.mean() if s.sweeps else -np.inf, default=None)

    def shares(self) -> dict[Side, float]:
        """Of the unlifted methods that do not lead. One that keeps up gets an equal share."""
        return {
            side: _TRAILING_SHARE if side.sweeps and self._beats(self.leader, side) else 1.0
            for side in self._unlifted
            if side is not self.leader
        }

    def judge(self, side: Side) -> bool:
        if wins := self._beats(side, self.leader):
            self.leader = side
        return wins

    def _beats(self, side: Side, other: Side) -> bool:
        """By more than the scatter of the two could explain."""
        scatter = (np.ptp(side.elite) + np.ptp(other.elite)) / 2
        return bool(other.elite.mean() - side.elite.mean() > max(scatter, self._resolution))

    def pilots(self) -> list[dict[str, Any]]:
        """The last runs of the first method and of its lifts, once one of these has run."""
        rows = [
            side.ring.settings() | {"sweeps": side.sweeps, "score": float(side.elite.mean())}
            for side in [self._unlifted[0], *self._lifts]
            if side.sweeps
        ]
        return rows if len(rows) > 1 else []
