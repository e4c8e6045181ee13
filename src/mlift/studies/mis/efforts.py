"""How many runs an algorithm makes."""

import math

_MOST_TUNED_LENGTHS = 4  # still shorter runs would lead the search far from the best settings


def runs_at(sweeps: int, longest: int, runs: int, most_runs: int) -> int:
    """Short anneals are cheap and scatter more, so they get more runs than the longest."""
    return min(math.ceil(runs * math.sqrt(longest / sweeps)), max(runs, most_runs))


def tuned_lengths(longest: int, shortest: int, at_once: bool) -> list[int]:
    """The lengths at which settings are chosen. Each is four times the one before."""
    steps = 0 if at_once else (max(longest // shortest, 1).bit_length() - 1) // 2
    return [longest >> 2 * step for step in range(steps, -1, -1)][-_MOST_TUNED_LENGTHS:]
