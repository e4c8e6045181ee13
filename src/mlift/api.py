"""The functions that `mlift` exports."""

from numpy.typing import ArrayLike

from mlift.errors import InputError
from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.ising import Ising
from mlift.problems.problem import Problem
from mlift.problems.quadratic import SpinGlass
from mlift.seeds import fresh_seed
from mlift.solving.options import Options
from mlift.solving.solve import Result, solve_problem


def lift(
    source: Problem | Ising,
    layers: int,
    *,
    width: float | None = None,
    drift: float = 0.0,
    block_size: int = 1,
    kernel: str | ArrayLike = "ring",
    wiring: str = "directed",
    sampler: str = "gumbel",
    seed: int | None = None,
) -> Lift:
    """Copy a problem `layers` times, and rewire the copies through a mixing kernel.

    Args:
        width, drift: of the Gaussian ring, in blocks. The width is 1 unless given.
        block_size: layers per block of the kernel; it must divide `layers`.
        kernel: "ring", "wrapped-ring", "uniform", or a non-negative matrix over blocks.
        wiring: "directed", "composed" or "symmetric".
        sampler: "gumbel", the paper's, or "exact" for P(π) ∝ ∏ Q[α, π(α)].
        seed: drawn at random unless given; either way it is kept as `Lift.seed`.
    """
    log_q = mixing.choose(kernel, layers, width, drift, block_size)
    seed = fresh_seed() if seed is None else seed
    return draw_lift(_as_problem(source).model, log_q, seed, wiring, sampler)


def solve(
    source: Problem | Ising,
    *,
    seconds: float | None = None,
    target: float | None = None,
    sweeps: int | None = None,
    runs: int | None = None,
    solver: str | None = None,
    layers: int | None = None,
    width: float | None = None,
    drift: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Result:
    """Search for the best solution. Whatever is not given is chosen from the problem.

    Args:
        seconds: search for this long. Without it the effort is a fixed count, and the same seed
            gives the same result on any number of threads.
        target: stop on reaching this objective, or else after `seconds` (60 unless given).
        sweeps: the length of a run. With no time limit, exactly one round of runs is made.
        runs: independent runs per round.
        solver: "sa" (annealing) or "quench".
        layers, width, drift: the lift. One layer always runs beside it, and the better one wins.
        seed: drawn at random unless given; either way it is kept as `Result.seed`.
        threads: all available cores unless given.
    """
    options = Options.completed(
        seed=seed,
        threads=threads,
        seconds=seconds,
        target=target,
        sweeps=sweeps,
        runs=runs,
        solver=solver,
        layers=layers,
        width=width,
        drift=drift,
    )
    return solve_problem(_as_problem(source), options)


def _as_problem(source: Problem | Ising) -> Problem:
    if isinstance(source, Ising):
        return SpinGlass(range(source.size), source)
    if not isinstance(source, Problem):
        raise InputError(f"expected a problem, not {type(source).__name__}: see mlift.read")
    return source
