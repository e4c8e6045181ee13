"""The best state known for an instance, and how it is known."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.problems.graph import Graph


class Best(NamedTuple):
    energy: float
    state: NDArray
    hits: int  # independent runs that reached this energy
    known_by: str = "search"  # or "exact" or "planted", which no run can beat

    @classmethod
    def among(cls, problem: Graph, energies: NDArray[np.float64], state: NDArray) -> Self:
        """From the lowest energy of each run, and the state of the lowest of all."""
        lowest = float(energies.min())
        return cls(lowest, state, int((energies <= lowest + problem.resolution).sum()))


def merge(problem: Graph, known: Best | None, found: Best) -> Best:
    """The lower of two states, or the first with the hits of both if they tie."""
    if abs(problem.energy(found.state) - found.energy) > problem.resolution:
        raise InputError(f"a state is recorded with energy {found.energy}, which is not its own")
    if known is None:
        return found
    if abs(found.energy - known.energy) <= problem.resolution:
        return known._replace(hits=known.hits + found.hits)
    if found.energy > known.energy:
        return known
    if known.known_by != "search":
        raise InputError(
            f"a run reached energy {found.energy}, below the {known.known_by} ground state at "
            f"{known.energy}: one of the two is wrong"
        )
    return found
