"""Zero-temperature 1-RSB population dynamics over block fields, in the factorised approximation.

P(h) ∝ ∫ ∏_k P(h_k) exp(y · mean_b a_b(h_k)) δ(h − Σ_k u(h_k, J_k)), over d − 1 neighbours with
J = ±1. Then Φ = −ln E[exp(−y ΔE₁)] / y + d/2 · ln E[exp(−y ΔE₂)] / y, from the shifts in energy on
adding a site and a link. U is the same combination of the reweighted mean shifts.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

from mlift import portable
from mlift.cavity import population_steps as steps
from mlift.compiled import noise
from mlift.errors import InputError, require_choice, require_count, require_finite, require_seed
from mlift.lifting.mixing import row_stochastic

BATCHES = 20  # error bars come from the scatter between this many stretches of the chain
_MEMBERS_PER_SAMPLE = 8
_MOST_UNROLLED = 16
SYNCHRONISED_BELOW = 1e-5  # a spread this small moves the printed Φ by less than its usual error


class PopulationResult(NamedTuple):
    """Each `*_error` is one standard error. The main values use the block-averaged link term."""

    phi: float
    phi_error: float
    energy: float
    energy_error: float
    complexity: float
    complexity_error: float
    phi_printed: float  # with the paper's link term, a maximum over pairs of blocks
    phi_printed_error: float
    overlap: float  # the mean over pairs of blocks of |q|, for the signs of the final fields
    spread: float  # the mean distance of a field from its block mean, when measuring began
    synchronised: bool  # if not, the two link terms disagree and U is not ∂(yΦ)/∂y
    zero_fields: float  # the share of the final fields that are zero


def population_dynamics(
    y: float,
    kernel: ArrayLike | None = None,
    *,
    degree: int = 3,
    size: int = 90_000,
    burn_in: int = 200,
    sweeps: int = 200,
    start: str = "integer",
    seed: int,
) -> PopulationResult:
    """Iterate `burn_in` times, and average over `sweeps` more, rounded up to a multiple of 20.

    Each block of each member starts on its own, uniform between ±(d − 1): on the whole numbers for
    start="integer", and on the reals for start="real".
    """
    return evolve(y, kernel, degree, size, burn_in, sweeps, start, seed)[0]


def evolve(
    y: float,
    kernel: ArrayLike | None,
    degree: int,
    size: int,
    burn_in: int,
    sweeps: int,
    start: str,
    seed: int,
    block_size: int = 1,
) -> tuple[PopulationResult, NDArray[np.float64]]:
    """As `population_dynamics`, with the final fields, indexed by [member, block].

    Each layer of a block draws its own integer start. The kernel sees only their mean.
    """
    require_finite("y", y, positive=True)
    require_count("degree", degree, minimum=2)
    require_count("size", size, minimum=degree)
    require_count("burn_in", burn_in, minimum=0)
    require_count("sweeps", sweeps)
    require_choice("start", start, ("integer", "real"))
    require_seed(seed)
    if y * degree**2 > 600:
        raise InputError(f"y = {y} is too large for degree {degree}: the weights would overflow")
    q = row_stochastic([[1.0]] if kernel is None else kernel)
    linked = np.empty((0, 2), np.int64) if (q > 0).all() else np.argwhere(q > 0).copy()
    rng = np.random.default_rng(seed)
    population = _initial(degree, (size, len(q)), start, block_size, rng)
    lattice = _even_points(-(-size // _MEMBERS_PER_SAMPLE), degree)
    read_by = np.pad(q.T, [(0, 0), (0, -len(q) % steps.GROUP)]).copy(order="C")

    def advance(sums: NDArray | None = None) -> None:
        steps.propagate(population, read_by, y, np.empty(read_by.shape[1]))
        if sums is not None:
            steps.measure(population, _neighbours(population.strata, lattice, rng), y, linked, sums)
        steps.renew(population)

    for _ in range(burn_in):
        advance()
    fields = population.fields
    spread = float(np.abs(fields - fields.mean(axis=1, keepdims=True)).mean())
    sums, per_batch = np.zeros((BATCHES, 3, 2)), -(-sweeps // BATCHES)
    for batch in np.repeat(range(BATCHES), per_batch):
        advance(sums[batch])

    logs, gains = portable.log(sums[..., 0] / per_batch) / y, sums[..., 1] / sums[..., 0]
    phi, energy = (degree / 2 * x[:, steps.AVERAGED_LINK] - x[:, steps.SITE] for x in (logs, gains))
    printed = degree / 2 * logs[:, steps.PRINTED_LINK] - logs[:, steps.SITE]
    signs = np.sign(fields) * (np.abs(fields) > 1e-9)
    overlaps = signs.T @ signs  # exact, as a sum of integers
    result = PopulationResult(
        *_mean_and_error(phi),
        *_mean_and_error(energy),
        *_mean_and_error(y * (energy - phi)),
        *_mean_and_error(printed),
        overlap=float(np.abs(overlaps).mean() / max(overlaps.diagonal().mean(), 1)),
        spread=spread,
        synchronised=spread < SYNCHRONISED_BELOW,
        zero_fields=float((signs == 0).mean()),
    )
    return result, fields


def _initial(
    degree: int, shape: tuple[int, int], start: str, block_size: int, rng: Generator
) -> steps.Population:
    reach = degree - 1
    if start == "integer":
        fields = rng.integers(-reach, reach + 1, (block_size, *shape)).mean(axis=0)
    else:
        fields = portable.uniform(rng, -reach, reach, shape)
    population = steps.Population(
        fields=fields,
        biases=np.empty(shape),
        gains=np.empty(shape[0]),
        weights=np.empty(shape[0]),
        strata=np.empty(shape[0], np.uint8),
        parents=np.empty(reach * shape[0], np.int32),
        stream=np.empty(noise.STREAM_WORDS, np.uint64),
        unrolling=(0,) * shape[1] if shape[1] <= _MOST_UNROLLED else (),
    )
    steps.seed(population, int(rng.integers(2**63)))
    return population


def _even_points(count: int, dimensions: int) -> NDArray[np.float64]:
    """Points that fill the unit cube evenly: a grid in one axis, and steps by the powers of a
    generalised golden ratio in the others."""
    ratio = 2.0
    for _ in range(60):
        ratio = portable.power(1 + ratio, 1 / dimensions)
    return np.outer(
        np.arange(count), [1 / count, *portable.power(ratio, -np.arange(1, dimensions))]
    )


def _neighbours(strata: NDArray, points: NDArray, rng: Generator) -> NDArray[np.int64]:
    """Members for new sites, spread evenly over all combinations of field strengths.

    A random shift makes each sample uniform. Φ is stationary in P, so the population's own noise
    cancels between the site and the link term, provided that both see all of it in proportion.
    """
    shifted = points + rng.random(points.shape[1])
    shifted -= np.floor(shifted)
    return np.argsort(strata, kind="stable")[(shifted * len(strata)).astype(np.int64)]


def _mean_and_error(batches: NDArray) -> tuple[float, float]:
    return float(batches.mean()), float(batches.std(ddof=1) / np.sqrt(len(batches)))
