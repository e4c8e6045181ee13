"""Ground states found without the runs under study: planted, exact, or by a long search."""

from typing import Any

import numpy as np

from mlift.analysis.elimination import exact_ground_state
from mlift.analysis.ground_states import Best, merge
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.seeds import derive_seed
from mlift.solving.catalogue import method_for
from mlift.solving.method import unwatched
from mlift.studies.ensembles import unpack
from mlift.studies.steps import Settings
from mlift.threads import in_threads

_FIRST_SWEEPS = 256
_ENOUGH_HITS = 16


def find_references(settings: Settings, instances: dict[str, Any], threads: int) -> dict[str, Any]:
    def reference(index: int) -> dict[str, Any]:
        stored = instances["instances"][index]
        problem = unpack(stored)
        if "planted" in stored:
            best = Best(float(problem.energy(stored["planted"])), stored["planted"], 0, "planted")
        elif isinstance(problem, Ising) and (spins := exact_ground_state(problem)) is not None:
            best = Best(float(problem.energy(spins)), spins, 0, "exact")
        else:
            seed = derive_seed(settings["seed"], "reference", settings["ensemble"], index)
            best = search_reference(problem, seed, settings["max_sweeps"])
        return best._asdict()

    states = list(in_threads(reference, range(len(instances["instances"])), threads))
    # A user may know a better optimum than any state found here.
    goals = [
        min(state["energy"], stored.get("goal", np.inf))
        for state, stored in zip(states, instances["instances"], strict=True)
    ]
    return {"states": states, "goals": np.array(goals)}


def search_reference(problem: Graph, seed: int, max_sweeps: int) -> Best:
    """Anneal ever longer, until a round at double the length confirms an often-hit energy."""
    method = method_for(problem, None, seed)
    best, sweeps = Best(np.inf, np.empty(0, np.int8), 0), min(_FIRST_SWEEPS, max_sweeps)
    while sweeps <= max_sweeps:
        outcome = method.run(sweeps, derive_seed(seed, sweeps), method.batch_runs, unwatched)
        earlier, best = (
            best,
            merge(problem, best, Best.among(problem, outcome.energies, outcome.best)),
        )
        if earlier.energy == best.energy and earlier.hits >= _ENOUGH_HITS:
            break
        sweeps *= 2
    return best
