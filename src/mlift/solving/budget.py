"""How much a search may spend, and how much it has."""

import threading
import time
from collections.abc import Callable

from mlift.compiling import CompilerClock
from mlift.solving.method import OutOfTime
from mlift.threads import Watcher


class Budget:
    """A limit on work, on time, or on both.

    Work is counted in the methods' fixed cost estimates, so a search that only counts work gives
    the same answer on every machine.
    """

    def __init__(self, seconds: float | None, report: Callable[[float], None]) -> None:
        self.seconds = seconds
        self.work = float("inf")
        self.spent = 0.0  # in finished rounds
        self._spent_on: dict[str, float] = {}
        self.compiler = CompilerClock()
        self._report = report
        self._live_work = 0.0
        self._lock = threading.Lock()
        self._start = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start - self.compiler.seconds

    @property
    def out_of_time(self) -> bool:
        return self.seconds is not None and self.elapsed >= self.seconds

    def spend(self, purpose: str, work: float) -> None:
        self.spent += work
        self._spent_on[purpose] = self._spent_on.get(purpose, 0) + work

    def shares(self) -> dict[str, float]:
        """What the work went to, the most first."""
        spent = sorted(self._spent_on.items(), key=lambda item: -item[1])
        return {purpose: round(float(work / self.spent), 3) for purpose, work in spent if work}

    def remaining(self, work_per_second: float) -> float:
        if self.seconds is None:
            return self.work - self.spent
        return min(self.work - self.spent, 0.9 * (self.seconds - self.elapsed) * work_per_second)

    def watcher(self, sweep_cost: float) -> Watcher:
        def watch(sweeps: float) -> None:
            with self._lock:
                self._live_work += sweeps * sweep_cost
            share_of_time = self.elapsed / self.seconds if self.seconds else 0.0
            self._report(min(max(self._live_work / self.work, share_of_time), 1.0))
            if self.out_of_time:
                raise OutOfTime

        return watch
