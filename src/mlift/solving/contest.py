"""Which lift, if any, gets the search's work.

A lift may look no better than one layer until a run is long enough, and then win outright. So none
is dropped after a short trial: whichever side is behind keeps a fixed share of the work.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.solving.method import Method, Ring

TRAILING_SHARE = 1 / 7  # of the leader's work
_ELITE = 8  # sides are compared by the mean of this many best runs


@dataclass(eq=False)
class Side:
    ring: Ring
    method: Method | None = None  # a lift is drawn when its first turn comes
    sweeps: int = 0  # of its last runs
    elite: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))

    def note(self, sweeps: int, energies: NDArray[np.float64]) -> None:
        self.sweeps, self.elite = sweeps, np.sort(energies)[:_ELITE]


class Contest:
    def __init__(self, leader: Method, challengers: Sequence[Ring]) -> None:
        self.leader = Side(leader.ring, leader)
        self.sides = [self.leader, *map(Side, challengers)]
        self.credit = 0.0  # the work that is owed to those behind

    @property
    def challenger(self) -> Side | None:
        """Each has a first turn. After that, the best of them has all."""
        behind = [side for side in self.sides if side is not self.leader]
        return min(behind, key=lambda s: s.elite.mean() if s.sweeps else -np.inf, default=None)

    def judge(self, side: Side, resolution: float) -> bool:
        """It takes the lead only by more than the scatter of the two could explain."""
        ours, theirs = side.elite, self.leader.elite
        if wins := theirs.mean() - ours.mean() > max(
            (np.ptp(ours) + np.ptp(theirs)) / 2, resolution
        ):
            self.leader = side
        return bool(wins)

    def pilots(self) -> list[dict[str, Any]]:
        """The last runs of each side, once more than one has run."""
        rows = [
            side.ring.settings() | {"sweeps": side.sweeps, "score": float(side.elite.mean())}
            for side in self.sides
            if side.sweeps
        ]
        return rows if len(rows) > 1 else []
