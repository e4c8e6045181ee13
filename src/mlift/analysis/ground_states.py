"""The best state known for an instance, and how it is known."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.problems.ising import Ising


class Best(NamedTuple):
    energy: float
    spins: NDArray[np.int8]
    hits: int  # independent runs that reached this energy
    known_by: str = "search"  # or "exact" or "planted", which no run can beat

    @classmethod
    def among(cls, energies: NDArray[np.float64], spins: NDArray[np.int8]) -> Self:
        """From the lowest energy of each run, and the spins of the lowest of all."""
        return cls(float(energies.min()), spins, int((energies == energies.min()).sum()))


def merge(problem: Ising, known: Best | None, found: Best) -> Best:
    """The lower of two states, or the first with the hits of both if they tie."""
    if abs(problem.energy(found.spins) - found.energy) > problem.resolution:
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
