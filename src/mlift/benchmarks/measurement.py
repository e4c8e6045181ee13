"""One line of the benchmark's table."""

import time
from collections.abc import Callable, Mapping
from typing import NamedTuple


class Measurement(NamedTuple):
    group: str
    work: str
    value: float  # what the goal applies to
    unit: str
    goal: float | None = None
    at_least: bool = True  # else the goal is an upper limit
    detail: str = ""

    def row(self) -> dict[str, object]:
        row = {key: value for key, value in self._asdict().items() if key != "at_least"}
        if self.goal is None:
            return row | {"bound": "", "met": ""}
        met = self.value >= self.goal if self.at_least else self.value <= self.goal
        return row | {
            "bound": "at least" if self.at_least else "at most",
            "met": "yes" if met else "no",
        }


def seconds_of(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def best_rates(timed: Mapping[str, Callable[[int], float]], seconds: float) -> dict[str, float]:
    """Units of work per second for each `timed(units) -> seconds`.

    The contenders take turns, three times, so that a busy moment of the machine hits them alike.
    """
    units = {}
    for name, run in timed.items():
        run(1)  # compiles
        units[name] = 1
        while (elapsed := run(units[name])) < seconds / 8:
            units[name] *= 4
        units[name] = max(1, round(units[name] * seconds / elapsed))
    turns = [
        {name: units[name] / run(units[name]) for name, run in timed.items()} for _ in range(3)
    ]
    return {name: max(turn[name] for turn in turns) for name in timed}
