"""How much a search may spend, and on what it has spent it."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from mlift.compiled.compiling import CompilerClock
from mlift.compiled.threads import Watcher
from mlift.solving.method import Method, Outcome, OutOfTime


class Budget:
    """Work is in nanoseconds. Under a time limit it is read from the clock. Otherwise it is the sum
    of fixed estimates, so that the answer depends on neither the machine nor its threads."""

    def __init__(self, seconds: float | None, report: Callable[[float], None]) -> None:
        self.is_timed, self.limit = seconds is not None, 1e9 * (seconds or math.inf)
        self.spent, self.is_interrupted = 0.0, False
        self.slowness = 1.0  # how much longer than its estimate a step has taken on this machine
        self._spent_on: dict[str, float] = {}
        self.compiler = CompilerClock()
        self._report = report
        self._tally = 0  # since the last charge. Whole numbers add up alike in any order of threads
        self._lock = threading.Lock()
        self._start = time.perf_counter()

    @property
    def elapsed(self) -> float:
        """In seconds, without those spent compiling."""
        return time.perf_counter() - self._start - self.compiler.seconds

    @property
    def remaining(self) -> float:
        if self.is_interrupted:
            return 0.0
        return self.limit - (1e9 * self.elapsed if self.is_timed else self.spent)

    @property
    def out_of_time(self) -> bool:
        return self.is_interrupted or (self.is_timed and self.remaining <= 0)

    def has_time_for(self, estimate: float) -> bool:
        """To be asked before a step that cannot be cut short."""
        return self.slowness * estimate <= self.remaining if self.is_timed else not self.out_of_time

    @contextlib.contextmanager
    def ending_at_ctrl_c(self) -> Iterator[None]:
        """A first Ctrl-C ends the time, so that the runs in progress give what they have."""
        usual = signal.default_int_handler
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not usual:
            yield
            return

        def end(*_: object) -> None:
            self.is_interrupted = True
            signal.signal(signal.SIGINT, usual)

        signal.signal(signal.SIGINT, end)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    def charge(self, purpose: str, estimate: float | None = None) -> float:
        """Charge everything since the last charge to `purpose`, and return how much that was."""
        estimate = self._tally if estimate is None else estimate
        work = max(1e9 * self.elapsed - self.spent, 1.0) if self.is_timed else estimate
        self.spent, self._tally = self.spent + work, 0
        self._spent_on[purpose] = self._spent_on.get(purpose, 0) + work
        return work

    def shares(self) -> dict[str, float]:
        """What the work went to, the most first."""
        spent = sorted(self._spent_on.items(), key=lambda item: -item[1])
        return {purpose: round(float(work / self.spent), 3) for purpose, work in spent if work}

    def tally(self, estimate: float) -> None:
        with self._lock:
            self._tally += round(estimate)

    def run(self, method: Method, sweeps: Any, seed: int, runs: int) -> Outcome:
        """One batch, which ends at the deadline."""
        self.tally(method.extra_sweeps * (sweep_cost := method.cost_of(runs)))
        return method.run(sweeps, seed, runs, self.watcher(sweep_cost))

    def watcher(self, sweep_cost: float) -> Watcher:
        def watch(sweeps: float) -> None:
            self.tally(sweeps * sweep_cost)
            done = 1e9 * self.elapsed if self.is_timed else self.spent + self._tally
            self._report(min(done / self.limit, 1.0))
            if self.out_of_time:
                raise OutOfTime

        return watch
