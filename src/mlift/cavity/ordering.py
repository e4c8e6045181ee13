"""Where a uniform directed lift of very many layers orders, on a random regular graph.

No site then reads one that reads it, so in the disordered state its inputs are independent. Let a
be the response of a site's mean to that of one input. A pattern that all layers share is multiplied
by a times the adjacency matrix, whose spectrum ends at 2√(d − 1). So the layers order where
2a√(d − 1) = 1. The unlifted problem needs twice that response.
"""

import itertools
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.stats import binom, multinomial

_COLDEST = 30.0


def spin_response(beta: float, degree: int) -> float:
    """For Glauber's rule and couplings ±1."""
    ups = np.arange(degree)
    others = 2 * ups - (degree - 1)
    gain = (np.tanh(beta * (others + 1)) - np.tanh(beta * (others - 1))) / 2
    return float(binom.pmf(ups, degree - 1, 0.5) @ gain)


def colour_response(beta: float, degree: int, colours: int) -> float:
    """How much less often a site takes one input's colour than any other."""
    cuts = np.array(list(itertools.combinations(range(degree + colours - 2), colours - 1)))
    counts = np.diff(cuts, prepend=-1, append=degree + colours - 2) - 1
    chances = multinomial.pmf(counts, degree - 1, np.full(colours, 1 / colours))
    counts[:, 0] += 1
    weights = np.exp(-beta * (counts - counts.min(axis=1, keepdims=True)))
    return float(chances @ ((weights[:, 1] - weights[:, 0]) / weights.sum(axis=1)))


def set_response(potential: float, degree: int) -> float:
    """In mean field, which neglects a site's memory of its own state: 1/ρ = (1 − ρ)^−d + e^−μ."""
    density = brentq(lambda x: (1 - x) ** degree * (1 - x * np.exp(-potential)) - x, 0, 1)
    return float(density**2 / (1 - density) ** (degree + 1))


def ordering_point(response: Callable[[float], float], degree: int) -> float:
    """The β at which the disordered state becomes unstable, or NaN if it never does."""

    def excess(beta: float) -> float:
        return float(2 * np.sqrt(degree - 1) * response(beta) - 1)

    return brentq(excess, 0, _COLDEST) if excess(0) < 0 < excess(_COLDEST) else np.nan
