"""The factorised 1-RSB solution without a lift, free of noise.

With J = ±1 and one block, fields that start as integers stay integers, so the recursion of
`population` closes on the chances of the 2d − 1 values that a field can take.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mlift.errors import InputError, require_count, require_finite

_HIGHEST_DEGREE = 200  # beyond it, the chance that all biases agree underflows
_LEAST_Y, _MOST_Y = 1e-7, 1e300  # below the first, rounding moves Φ more than y does


class Thermodynamics(NamedTuple):
    """One point of the 1-RSB solution, per spin. `factorized_curve` returns it.

    Attributes:
        phi: the potential Φ(y).
        energy: U = ∂(yΦ)/∂y, the energy of the metastable states that y selects.
        complexity: Σ = y (U − Φ), the logarithm of their number.

    Examples:
        >>> phi, energy, complexity = mlift.cavity.factorized_curve(0.3)
        >>> bool(np.isclose(complexity, 0.3 * (energy - phi)))
        True
    """

    phi: float
    energy: float
    complexity: float


def factorized_curve(y: float, degree: int = 3) -> Thermodynamics:
    """The factorised 1-RSB solution of the ±1 glass on a random regular graph, with no lift.

    It solves the recursion of `population_dynamics` exactly, for one block and integer fields
    (the paper's Section V, Eqs. 42 to 49 at B = 1). The ground state is where Σ crosses zero, which
    maximises Φ. At larger y the complexity is negative, so no such states exist.

    Args:
        y: Parisi's parameter, above 0. It weights a metastable state of energy E by exp(−y E).
        degree: the number of neighbours of each spin, from 3 to 200.

    Returns:
        Φ, U and Σ per spin.

    Examples:
        >>> round(mlift.cavity.factorized_curve(0.4174).phi, 4)  # the ground state
        -1.2723
    """
    require_finite("y", y, positive=True)
    require_count("degree", degree, minimum=3)
    if degree > _HIGHEST_DEGREE:
        raise InputError(f"degree must be at most {_HIGHEST_DEGREE}, not {degree}")
    y, fields = min(max(y, _LEAST_Y), _MOST_Y), np.arange(1 - degree, degree)
    # Gains and sizes count from their largest values, so that no weight overflows.
    gains = np.maximum(np.abs(fields), 1) - (degree - 1)  # a(h)

    def biases_from(chances: NDArray) -> NDArray:
        """The weights of u = −1, 0, 1 after reweighting each neighbour by exp(y·a)."""
        return np.bincount(np.sign(fields) + 1, chances * np.exp(y * gains))

    def fields_from(zero: float) -> NDArray:
        return _sum_of(np.array([(1 - zero) / 2, zero, (1 - zero) / 2]), degree - 1)

    def excess_of_zeros(zero: float) -> float:
        weights = biases_from(fields_from(zero))
        return weights[1] / weights.sum() - zero

    # Both ends can be trivial fixed points: all fields zero, or, for even degrees, all odd.
    zero = brentq(excess_of_zeros, 1e-12, 0.9, xtol=1e-15) if excess_of_zeros(1e-12) > 0 else 0.0
    chances = fields_from(zero)

    # A new site has d neighbours. Its shift is −Σ a − |Σ u|, and that of a link −a(h′) − |h + u′|.
    total = biases_from(chances).sum()
    biases, gained = biases_from(chances) / total, biases_from(chances * gains) / total
    sizes = np.abs(np.arange(-degree, degree + 1)) - degree

    def term(others: NDArray, neighbours: int) -> tuple[float, float]:
        """ln E[exp(−y ΔE)] and the reweighted mean of −ΔE."""
        weights = np.convolve(others, biases) * np.exp(y * sizes)
        gain = np.convolve(others, gained) @ np.exp(y * sizes)
        log = np.log(weights.sum()) + neighbours * np.log(total)
        return log, (neighbours * gain + weights @ sizes) / weights.sum()

    site, link = term(_sum_of(biases, degree - 1), degree), term(chances, 1)
    log, excess = degree / 2 * np.array(link) - site  # above the energy −d/2 of no frustration
    return Thermodynamics(
        float(log / y - degree / 2), float(excess - degree / 2), float(y * excess - log)
    )


def _sum_of(weights: NDArray, count: int) -> NDArray[np.float64]:
    return np.polynomial.polynomial.polypow(weights, count)
