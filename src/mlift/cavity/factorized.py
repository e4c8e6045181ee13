"""The factorised 1-RSB solution without a lift, free of noise.

With J = ±1 and one block, fields that start whole stay whole, so the recursion of `population`
closes on the chances of the 2d − 1 values that a field can take.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mlift.errors import require_count, require_finite


class Thermodynamics(NamedTuple):
    phi: float  # Φ(y)
    energy: float  # U = ∂(yΦ)/∂y
    complexity: float  # Σ = y (U − Φ)


def factorized_curve(y: float, degree: int = 3) -> Thermodynamics:
    """Φ, U and Σ per spin of the ±1 glass on a random regular graph, at Parisi parameter y."""
    require_finite("y", y, positive=True)
    require_count("degree", degree, minimum=3)
    fields = np.arange(1 - degree, degree)
    gains = np.maximum(np.abs(fields), 1)  # a(h)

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
    biases, gained = biases_from(chances), biases_from(chances * gains)
    sizes = np.abs(np.arange(-degree, degree + 1))

    def term(others: NDArray, neighbours: int) -> tuple[float, float]:
        """ln E[exp(−y ΔE)] and the reweighted mean of −ΔE."""
        weights = np.convolve(others, biases) * np.exp(y * sizes)
        gain = np.convolve(others, gained) @ np.exp(y * sizes)
        return np.log(weights.sum()), (neighbours * gain + weights @ sizes) / weights.sum()

    site, link = term(_sum_of(biases, degree - 1), degree), term(chances, 1)
    phi, energy = (degree / 2 * np.array(link) - site) / (y, 1)
    return Thermodynamics(float(phi), float(energy), float(y * (energy - phi)))


def _sum_of(weights: NDArray, count: int) -> NDArray[np.float64]:
    return np.polynomial.polynomial.polypow(weights, count)
