"""Computing a random sample of a run again, and holding it against the manifests."""

import random
import time
from collections import defaultdict
from collections.abc import Iterator

from mlift.compiled.threads import in_threads
from mlift.pipeline.config import Config
from mlift.verifying.manifests import Manifest
from mlift.verifying.pieces import Expected, agrees, pieces_in, planned

_LONGEST_SHARE = 1 / 15  # of the time allowed, that one piece may have taken
_LAST_START = 0.9  # of that time


class Sample:
    """The pieces in an order that follows from the seed and the time allowed, and not the clock.

    It begins with one piece of each step. From there on each step has the same share of the time.
    """

    def __init__(self, manifests: dict[str, Manifest], seed: int, minutes: float) -> None:
        self._seconds, self.longest = 60 * minutes, 60 * minutes * _LONGEST_SHARE
        self.pieces = pieces_in(manifests)
        by_step = defaultdict(list)
        for one in random.Random(seed).sample(self.pieces, len(self.pieces)):
            by_step[one.study, one.step].append(one)
        turns = []
        for pieces in by_step.values():
            short, spent = [one for one in pieces if one.seconds <= self.longest], 0.0
            for one in short or [min(pieces, key=lambda one: one.seconds)]:
                turns.append((spent, one))
                spent += max(one.seconds, 0.01)
        self.order = [one for _, one in sorted(turns, key=lambda turn: turn[0])]
        self._steps = len(by_step)

    def check(
        self, config: Config, threads: int, count: int | None = None, started: float | None = None
    ) -> Iterator[tuple[Expected, bool]]:
        """Each piece and whether it agrees: the first `count`, or as many as the time allows."""
        studies = dict.fromkeys(one.study for one in self.pieces)
        runs = {study: planned(study, config) for study in studies}
        last_start = (started or time.monotonic()) + _LAST_START * self._seconds

        def verdict_at(place: int) -> bool | None:
            if count is None and place >= self._steps and time.monotonic() > last_start:
                return None
            return agrees(self.order[place], runs[self.order[place].study])

        places = range(len(self.order))[:count]
        for one, verdict in zip(self.order, in_threads(verdict_at, places, threads), strict=False):
            if verdict is None:
                return
            yield one, verdict
