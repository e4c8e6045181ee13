"""The functions that `mlift` exports."""

import os
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from mlift.errors import InputError
from mlift.formats.graphs import is_graph
from mlift.formats.reading import KINDS, declared_kind, read
from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.ising import Ising
from mlift.problems.problem import Problem
from mlift.problems.quadratic import SpinGlass
from mlift.seeds import fresh_seed
from mlift.solving.options import Options
from mlift.solving.solve import Result, solve_problem


def lift(
    source: Any,
    layers: int,
    *,
    problem: str | None = None,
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
        source, problem: as for `mlift.solve`, but a graph too is an Ising problem by default.
        width, drift: of the Gaussian ring, in blocks. The width is 1 unless given.
        block_size: layers per block of the kernel; it must divide `layers`.
        kernel: "ring", "wrapped-ring", "uniform", or a non-negative matrix over blocks.
        wiring: "directed", "composed", "symmetric" or "undirected".
        sampler: "gumbel", the paper's, or "exact" for P(π) ∝ ∏ Q[α, π(α)].
        seed: drawn at random unless given; either way it is kept as `Lift.seed`.
    """
    log_q = mixing.choose(kernel, layers, width, drift, block_size)
    seed = fresh_seed() if seed is None else seed
    posed = _as_problem(
        source, problem or declared_kind(source) or ("ising" if is_graph(source) else None)
    )
    lifted = draw_lift(posed.model, log_q, seed, wiring, sampler)
    warn_of_copies(log_q, sampler)
    return lifted


def solve(
    source: Any,
    problem: str | None = None,
    *,
    format: str | None = None,
    colors: int | None = None,
    maximize: bool = False,
    encoding: str | None = None,
    evidence: str | os.PathLike[str] | bool | None = None,
    vertex_weights: str | Mapping | None = None,
    seconds: float | None = None,
    target: float | None = None,
    sweeps: int | None = None,
    runs: int | None = None,
    solver: str | None = None,
    layers: int | None = None,
    width: float | None = None,
    drift: float | None = None,
    beta_range: tuple[float, float] | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Result:
    """Search for the best solution. Whatever is not given is chosen from the problem.

    Args:
        source: an `mlift.Ising`, what `mlift.read` returns, or anything that it takes.
        problem, format, colors, maximize, encoding, evidence, vertex_weights: as for `mlift.read`.
            Unless `problem` is given, a matrix or a pair (h, J) is an Ising problem, and what
            comes from dimod is of its own vartype.
        seconds: search for this long. Without it the effort is a fixed count, and the same seed
            gives the same result on any number of threads.
        target: stop on reaching this objective, or else after `seconds` (60 unless given).
        sweeps: the length of a run. With no time limit, exactly one round of runs is made.
        runs: independent runs per round.
        solver: one method alone, on the problem as it stands. "sa" anneals any problem, and
            docs/solve.md lists the others.
        layers, width, drift: the lift. One layer always runs beside it, and the better one wins.
        beta_range: the first and the last inverse temperature of every run, or chemical potential
            for sets. Without it they come from the problem, and each lift finds its own.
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
        beta_range=beta_range,
    )
    posed = _as_problem(
        source,
        problem,
        format=format,
        colors=colors,
        maximize=maximize,
        encoding=encoding,
        evidence=evidence,
        vertex_weights=vertex_weights,
    )
    return solve_problem(posed, options)


def _as_problem(source: Any, kind: str | None, **reading: Any) -> Problem:
    if isinstance(source, Ising):
        source = SpinGlass(range(source.size), source)
    if isinstance(source, Problem):
        if (
            kind not in (None, source.kind)
            or any(reading.values())
            or reading.get("evidence") is False
        ):
            raise InputError(f"{source!r} is already posed: give these options to mlift.read")
        return source
    kind = kind or declared_kind(source)
    if kind is None and (isinstance(source, str | os.PathLike | Mapping) or is_graph(source)):
        raise InputError(f"say what to optimise, with problem= one of {', '.join(KINDS)}")
    return read(source, kind or "ising", **reading)
