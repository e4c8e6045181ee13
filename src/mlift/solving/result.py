"""What `mlift.solve` returns."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Result:
    """What `mlift.solve` found.

    Attributes:
        objective: computed from `solution` on the user's own data, in the problem's convention.
        solution: the value of each variable, by its label.
        seed: the seed that repeats the search.
        settings: how the solution was first found, and what the work went to.
        seconds: the time of the search, without reading or compiling.
        convention: what is optimised, in words.
        stopped: why the search ended, such as "proven optimal" or "time limit".
        runs: how many runs were made.
        hits: how many of them reached `objective`.
        details: further figures, such as the number of violated hard clauses.
        notes: what the reader assumed or set aside.

    Examples:
        >>> mlift.solve(nx.path_graph("abc"), "mis", seed=1).solution
        {'a': 1, 'b': 0, 'c': 1}
    """

    objective: float
    solution: dict[Hashable, int] = field(repr=False)
    seed: int
    settings: dict[str, Any]
    seconds: float
    convention: str
    stopped: str
    runs: int
    hits: int
    details: dict[str, float]
    notes: list[str] = field(default_factory=list)

    @property
    def feasible(self) -> bool:
        """Whether the solution keeps all hard constraints. If not, the first note says so."""
        return not (self.details.get("violated_hard_clauses") or self.details.get("zero_factors"))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. It carries the best result so far."""

    def __init__(self, result: Result) -> None:
        self.result = result
