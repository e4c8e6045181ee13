"""The best tools on PyPI for each kind of problem.

Each takes a problem, does its set-up, and returns a search. That takes a time limit, and gives the
variables' values, or None if it has no answer.
"""

import math
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from mlift.benchmarks.measurement import seconds_of
from mlift.benchmarks.peers import as_model, peer
from mlift.benchmarks.writing import write_model
from mlift.dynamics.descent import descent
from mlift.problems.problem import Problem

Search = Callable[[float], NDArray | None]
Specialist = Callable[[Problem], Search]


def _calibrated(run: Callable[[int], NDArray]) -> Search:
    """For a tool that takes a count of steps instead of a time."""

    def least_seconds(steps: int) -> float:
        return min(seconds_of(lambda: run(steps)) for _ in range(2))

    fixed, steps = least_seconds(1), 64
    while (taken := least_seconds(steps) - fixed) < max(0.2, 2 * fixed) and steps < 2**24:
        steps *= 4
    return lambda seconds: run(max(round(steps * (seconds - fixed) / max(taken, 1e-3)), 1))


def _values(problem: Problem, samples: Any) -> NDArray:
    best = samples.first.sample
    return problem.values(np.array([best[spin] for spin in range(len(best))], np.int8))


def greedy(problem: Problem) -> Search:
    """The baseline: one greedy pass, whatever the time."""
    next(descent(problem.model, 0))  # compiles
    return lambda _: problem.values(next(descent(problem.model, 0)))


def dwave_annealing(problem: Problem) -> Search:
    sampler, model = peer("dwave.samplers").SimulatedAnnealingSampler(), as_model(problem.model)
    return _calibrated(lambda sweeps: _values(problem, sampler.sample(model, num_sweeps=sweeps)))


def dwave_tabu(problem: Problem) -> Search:
    sampler, model = peer("dwave.samplers").TabuSampler(), as_model(problem.model)
    return lambda seconds: _values(problem, sampler.sample(model, timeout=round(1000 * seconds)))


def _sets_by(search: Callable[[Any, Any, float], Any]) -> Specialist:
    def prepare(problem: Problem) -> Search:
        library, model = peer("chszlablib"), problem.model
        graph = library.Graph.from_edge_list(model.edges.tolist(), model.size)

        def run(seconds: float) -> NDArray:
            found = search(library.IndependenceProblems, graph, seconds)
            return problem.values(np.isin(np.arange(model.size), found.vertices))

        return run

    return prepare


chils = _sets_by(lambda tools, graph, seconds: tools.chils(graph, seconds, num_concurrent=1))
online_mis = _sets_by(lambda tools, graph, seconds: tools.online_mis(graph, seconds, 0, 10**9))


def cadical(problem: Problem) -> Search:
    model = problem.model
    literals = np.split((model.members + 1) * (2 * model.codes - 1), model.starts[1:-1])
    solver = peer("pysat.solvers").Cadical195(bootstrap_with=[part.tolist() for part in literals])

    def run(_: float) -> NDArray | None:
        return (
            np.isin(np.arange(model.size) + 1, solver.get_model()) * 1 if solver.solve() else None
        )

    return run


def highs(problem: Problem) -> Search:
    """For hard clauses, with soft ones of one literal each."""
    model = problem.model
    signs, hard = 2 * model.codes - 1, model.data >= model.hard_cost
    rows = sparse.csr_array((signs, model.members, model.starts))
    clauses = optimize.LinearConstraint(rows[hard], 1 - model.summed(signs < 0)[hard])
    costs, bounds = -model.data[~hard] @ rows[~hard], optimize.Bounds(0, 1)

    def run(seconds: float) -> NDArray | None:
        limit = {"time_limit": seconds}
        found = optimize.milp(
            costs, integrality=1, bounds=bounds, constraints=clauses, options=limit
        )
        return None if found.x is None else np.rint(found.x).astype(int)

    return run


def gcol(problem: Problem) -> Search:
    graph, colours = nx.Graph(problem.model.edges.tolist()), int(problem.model.domains.max())

    def run(steps: int) -> NDArray:
        found = peer("gcol").min_cost_k_coloring(graph, colours, None, "edges", steps)
        return np.array([found.get(vertex, 0) for vertex in range(problem.model.size)])

    return _calibrated(run)


def _toulbar2(**options: Any) -> Specialist:
    def prepare(problem: Problem) -> Search:
        model, library = problem.model, peer("pytoulbar2")

        def run(seconds: float) -> NDArray | None:
            with tempfile.TemporaryDirectory() as folder:
                path, _ = write_model(model, Path(folder, "model"))
                network = library.CFN(resolution=6, **options)
                network.Read(str(path))
            try:
                found = network.Solve(timeLimit=math.ceil(seconds))
            except network.SolverOut:
                found = (network.GetSolutions() or [(None, None)])[-1][::-1]
            return np.array(found[0]) if found and found[0] else None

        return run

    return prepare


toulbar2, toulbar2_neighbourhoods = _toulbar2(), _toulbar2(vns=-4)
