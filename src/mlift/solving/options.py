"""What a user can ask of a search."""

from dataclasses import dataclass
from typing import Any, Self

from mlift.compiled.threads import available_threads
from mlift.errors import InputError, require_count, require_finite, require_seed
from mlift.lifting.mixing import count_blocks
from mlift.seeds import Seed, seed_from

MAX_SWEEPS = 10**8
MAX_RUNS = 10**7


@dataclass(frozen=True)
class Options:
    """None leaves a choice to the search. `mlift.solve` documents each option."""

    seed: int
    threads: int = 1
    seconds: float | None = None
    target: float | None = None
    sweeps: int | None = None
    runs: int | None = None
    solver: str | None = None
    layers: int | None = None
    width: float | None = None
    drift: float | None = None
    beta_range: tuple[float, float] | None = None
    work: float | None = None  # of a search with no time limit, in place of the default
    initial: Any = None

    @classmethod
    def completed(cls, seed: Seed, threads: int | None, **others: Any) -> Self:
        """Options with a fresh seed and all cores, unless those are given."""
        threads = available_threads() if threads is None else threads
        return cls(seed_from(seed), threads, **others)

    @property
    def is_automatic(self) -> bool:
        """True if no solver, schedule or lift was requested."""
        described = (self.solver, self.sweeps, self.runs, self.width, self.drift, self.beta_range)
        return all(value is None for value in described) and self.layers in (None, 1)

    def __post_init__(self) -> None:
        require_seed(self.seed)
        object.__setattr__(self, "seed", int(self.seed))
        for name, limit in [("threads", 4096), ("sweeps", MAX_SWEEPS), ("runs", MAX_RUNS)]:
            if (count := getattr(self, name)) is not None:
                require_count(name, count)
                if count > limit:
                    raise InputError(f"{name} must be at most {limit:,}, not {count:,}")
        for name in ("seconds", "target", "width", "drift"):
            if (value := getattr(self, name)) is not None:
                require_finite(name, value, positive=name in ("seconds", "width"))
        if self.layers is not None:
            count_blocks(self.layers, 1)
        if self.beta_range is not None:
            object.__setattr__(self, "beta_range", _checked_range(self.beta_range))


def _checked_range(given: Any) -> tuple[float, float]:
    try:
        first, last = given
    except (TypeError, ValueError):
        raise InputError(f"beta_range must be a first and a last β, not {given!r}") from None
    for beta in (first, last):
        require_finite("beta_range", beta, positive=True)
    if first > last:
        raise InputError(f"beta_range goes from hot to cold, but {first:g} is above {last:g}")
    return float(first), float(last)
