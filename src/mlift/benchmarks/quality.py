"""Quality against time for each kind of problem, beside the field's own tools, on one core."""

import multiprocessing
import time
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import Connection

import numpy as np
import pandas as pd

from mlift.api import solve
from mlift.artifacts.steps import Settings
from mlift.benchmarks import kinds
from mlift.benchmarks import specialists as tools
from mlift.benchmarks.specialists import Search, Specialist
from mlift.problems.problem import Problem
from mlift.seeds import derive_seed

_ANNEALER: dict[str, Specialist] = {"dwave-samplers, annealing": tools.dwave_annealing}
_QUBO = _ANNEALER | {"dwave-samplers, tabu": tools.dwave_tabu}
_SETS = {"CHILS": tools.chils, "OnlineMIS": tools.online_mis}
_MAP = {"toulbar2": tools.toulbar2, "toulbar2, neighbourhoods": tools.toulbar2_neighbourhoods}
CASES: dict[str, tuple[Callable[..., Problem], dict[str, Specialist]]] = {
    "cut of a ±1 torus": (kinds.torus, _ANNEALER),
    "Gaussian square lattice": (kinds.gaussian_lattice, _ANNEALER),
    "Gaussian cubic lattice": (partial(kinds.gaussian_lattice, sides=(14, 14, 14)), _ANNEALER),
    "Chimera graph": (kinds.chimera, _ANNEALER),
    "cut of a sparse graph": (kinds.sparse_cut, _ANNEALER),
    "dense QUBO": (kinds.dense_qubo, _QUBO),
    "choice of k as QUBO": (kinds.cardinality_qubo, _QUBO),
    "tour as QUBO": (kinds.assignment_qubo, _QUBO),
    "budgets as QUBO": (kinds.budget_qubo, _QUBO),
    "products as QUBO": (kinds.products_qubo, _QUBO),
    "set in the paper's graph": (kinds.papers_set, _SETS),
    "hidden independent set": (kinds.hidden_set, _SETS),
    "set in a sparse graph": (kinds.sparse_set, _SETS),
    "set in a network with hubs": (kinds.network_set, _SETS),
    "random 3-SAT": (kinds.random_formula, {"CaDiCaL": tools.cadical}),
    "factoring as SAT": (kinds.factoring, {"CaDiCaL": tools.cadical}),
    "set cover as MaxSAT": (kinds.set_cover, {"HiGHS": tools.highs}),
    "colouring": (kinds.dense_colouring, {"GCol": tools.gcol}),
    "colouring a sparse graph": (kinds.sparse_colouring, {"GCol": tools.gcol}),
    "colouring a network with hubs": (kinds.network_colouring, {}),  # GCol cannot start in time
    "hidden colouring": (kinds.hidden_colouring, {"GCol": tools.gcol}),
    "pedigree as MAP": (kinds.pedigree, _MAP),
    "diagnosis as MAP": (kinds.diagnosis, _MAP),
    "grid as MAP": (kinds.grid_of_tables, _MAP),
    "segmentation as MAP": (kinds.segmentation, _MAP),
}
COLUMNS = ["kind", "instance", "solver", "limit", "seconds", "objective", "behind"]
_LIMITS = (0.5, 2, 8)  # times `seconds`
_PATIENCE = 1.5, 1.0  # a peer is stopped at this multiple of its limit, plus these seconds


def measure(settings: Settings) -> pd.DataFrame:
    """`behind` is how far an answer falls short of the best that any tool gave on its instance."""
    rows = []
    for kind, (generate, peers) in CASES.items():
        for instance in range(1 + settings["repeats"] // 40):
            problem = generate(np.random.default_rng(derive_seed(settings["seed"], kind, instance)))
            found = list(_comparison(problem, peers | {"greedy": tools.greedy}, settings))
            scores = [np.nan if row[-1] is None else score_of(problem, row[-1]) for row in found]
            best = np.nanmax(scores) if problem.scale < 0 else np.nanmin(scores)
            for row, score in zip(found, scores, strict=True):
                rows.append((kind, instance, *row[:-1], score, abs(score - best)))
                print(rows[-1])
    return pd.DataFrame(rows, columns=COLUMNS)


def score_of(problem: Problem, values: np.ndarray) -> float:
    """A product of factors counts by its logarithm, and as no answer if it is 0."""
    score = problem.details(values).get("log_product", problem.objective(values))
    return score if np.isfinite(score) else np.nan


def _comparison(
    problem: Problem, peers: dict[str, Specialist], settings: Settings
) -> Iterator[tuple]:
    limits = [factor * settings["seconds"] for factor in _LIMITS]
    for number, limit in enumerate(limits):
        result = solve(problem, seconds=limit, threads=1, seed=settings["seed"] + number)
        yield "mlift", limit, result.seconds, np.array(list(result.solution.values()))
    for name, prepare in peers.items():
        search = prepare(problem)
        for limit in limits:
            yield name, limit, *_in_a_process(search, limit)


def _in_a_process(search: Search, limit: float) -> tuple[float, np.ndarray | None]:
    """Some tools take no time limit, overrun it, or keep state between calls."""

    def run(pipe: Connection) -> None:
        started, values = time.perf_counter(), search(limit)
        pipe.send((time.perf_counter() - started, values))

    context, deadline = multiprocessing.get_context("fork"), _PATIENCE[0] * limit + _PATIENCE[1]
    ours, theirs = context.Pipe()
    process = context.Process(target=run, args=[theirs])
    process.start()
    theirs.close()  # so that a crash is an error here, and does not pass for no answer
    try:
        return ours.recv() if ours.poll(deadline) else (deadline, None)
    finally:
        process.kill()
        process.join()
