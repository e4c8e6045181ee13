"""`mlift.lift` and `mlift.solve`, which take a problem in any form that `mlift.read` does."""

from __future__ import annotations  # so that help() shows ArrayLike by its name

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from mlift.errors import InputError
from mlift.formats.graphs import is_graph
from mlift.formats.reading import KINDS, declared_kind, read
from mlift.formats.solutions import read_solution
from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import Lift, draw_lift
from mlift.problems.problem import Problem
from mlift.seeds import Seed, seed_from
from mlift.solving.options import Options
from mlift.solving.result import Result
from mlift.solving.solve import solve_problem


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
    seed: Seed = None,
    **reading: Any,
) -> Lift:
    """Copy a problem into M layers, and rewire the copies through a mixing kernel Q.

    Each directed edge draws a permutation π of the layers, with P(π) ∝ ∏_α Q[α, π(α)], and along it
    layer α reads layer π(α). The paper's kernel is a Gaussian ring of blocks of layers,
    Q_ab ∝ exp(−(Δ_ab − drift)² / 2 width²), where Δ_ab is the signed distance from block a to b.
    These are Eq. 3 of the paper's Section II B, and Eq. 7 of its Section III A.

    Args:
        source: what `mlift.read` returns, or anything that it takes.
        layers: the number of layers, M.
        problem: as for `mlift.solve`, but a graph too is an Ising problem by default.
        width: of the ring, in blocks. It is 1 unless given.
        drift: how many blocks further round the ring a layer reads, on average.
        block_size: the layers in each block of the kernel. It must divide `layers`.
        kernel: "ring", "wrapped-ring", "uniform", or a non-negative square matrix over the blocks.
        wiring: "directed" is the paper's, in which the two directions of an edge are independent.
            "symmetric" gives them inverse permutations, which makes a covering graph. "composed"
            takes the quotient of two permutations, in which the drift cancels. "undirected" makes
            each link of "directed" mutual.
        sampler: "gumbel" is the paper's, and only approximates the law above. "exact" follows it.
        seed: an integer or a NumPy generator. It is drawn at random unless given, and kept as
            `Lift.seed`.
        **reading: the options of `mlift.read`, such as `colors` or `maximize`.

    Returns:
        The lift, for `mlift.quench`, `mlift.anneal` or `mlift.temper`.

    Examples:
        >>> mlift.lift(nx.petersen_graph(), 3, problem="coloring", colors=3, seed=1).layers
        3
    """
    log_q = mixing.choose(kernel, layers, width, drift, block_size)
    seed, posed = seed_from(seed), as_problem(source, problem, graphs_are="ising", **reading)
    lifted = draw_lift(posed.model, log_q, seed, wiring, sampler)
    warn_of_copies(log_q, sampler)
    return replace(lifted, posed=posed)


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
    initial: Any = None,
    seed: Seed = None,
    threads: int | None = None,
) -> Result:
    """Search for the best solution. Whatever is not given is chosen from the problem.

    With no options it reduces the problem exactly, and shares its effort among annealing, each
    field's own local search, belief propagation and a lift. docs/solve.md describes the search.
    It is a heuristic: `Result.stopped` says whether the answer is proven to be the best.

    Args:
        source: what `mlift.read` returns, or anything that it takes.
        problem: as for `mlift.read`. Unless it is given, a matrix or a pair (h, J) is an Ising
            problem, and what comes from dimod is of its own vartype.
        format: as for `mlift.read`.
        colors: as for `mlift.read`.
        maximize: as for `mlift.read`.
        encoding: as for `mlift.read`.
        evidence: as for `mlift.read`.
        vertex_weights: as for `mlift.read`.
        seconds: search for this long. Without it the effort is a fixed count, and the same seed
            gives the same result on any number of threads.
        target: stop on reaching this objective, or else after `seconds` (60 unless given).
        sweeps: the length of a run. With no time limit, exactly one round of runs is made.
        runs: the number of independent runs in each round.
        solver: one method alone, on the problem as it stands. "sa" anneals any problem, and
            docs/solve.md lists the others.
        layers: the layers of a lift. One layer always runs beside it, and the better one wins.
        width: the width of that lift's ring. It is 1.5 unless given.
        drift: the drift of that ring. It is 0 unless given.
        beta_range: the first and the last inverse temperature of every run, or chemical potential
            for sets. Without it they come from the problem, and each lift finds its own.
        initial: a solution to go on from: a dict by label, a list in the order of the labels, or
            the path of a file that `mlift solve --output` wrote. The result is never worse.
        seed: an integer or a NumPy generator. It is drawn at random unless given, and kept as
            `Result.seed`.
        threads: all available cores unless given.

    Returns:
        The best solution found, with its objective and how it was found.

    Examples:
        >>> result = mlift.solve(nx.petersen_graph(), "maxcut", seed=1)
        >>> result.objective, result.stopped
        (12, 'proven optimal')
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
    posed = as_problem(
        source,
        problem,
        format=format,
        colors=colors,
        maximize=maximize,
        encoding=encoding,
        evidence=evidence,
        vertex_weights=vertex_weights,
    )
    if isinstance(initial, str | os.PathLike):
        initial = read_solution(initial, posed.labels, encoding)
    return solve_problem(posed, replace(options, initial=initial))


def as_problem(
    source: Any, kind: str | None, graphs_are: str | None = None, **reading: Any
) -> Problem:
    if isinstance(source, Problem):
        given = [name for name, value in reading.items() if value]
        given += ["evidence"] * (reading.get("evidence") is False)
        if kind not in (None, source.kind) or given:
            names = " and ".join(given or ["problem"])
            raise InputError(f"{source!r} is already posed: give {names} to mlift.read instead")
        return source
    kind = kind or declared_kind(source) or (graphs_are if is_graph(source) else None)
    if kind is None and (isinstance(source, str | os.PathLike | Mapping) or is_graph(source)):
        raise InputError(f"say what to optimise, with problem= one of {', '.join(KINDS)}")
    return read(source, kind or "ising", **reading)
