"""Other annealers. Each is timed by its own clock, which leaves out its set-up."""

from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.problems.ising import Ising


def peer(module: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"the benchmark needs {error.name}: run `make benchmark`, or install the `bench` extra"
        ) from None


class Reads(NamedTuple):
    energies: NDArray[np.float64]
    seconds: float


def as_model(problem: Ising) -> Any:
    quadratic = (*problem.edges.T, -problem.couplings)
    return peer("dimod").BQM.from_numpy_vectors(-problem.fields, quadratic, 0.0, "SPIN")


def dwave(model: Any, reads: int, sweeps: int, betas: NDArray | None = None) -> Reads:
    """With its own default temperatures, unless `betas` gives them."""
    custom = {} if betas is None else {"beta_schedule_type": "custom", "beta_schedule": betas}
    sampler = peer("dwave.samplers").SimulatedAnnealingSampler()
    result = sampler.sample(model, num_reads=reads, num_sweeps=sweeps, **custom)
    return Reads(result.record.energy, result.info["timing"]["sampling_ns"] / 1e9)


def jij(model: Any, reads: int, sweeps: int, betas: NDArray | None = None) -> Reads:
    length = {"num_sweeps": sweeps} if betas is None else {"schedule": [[b, 1] for b in betas]}
    result = peer("openjij").SASampler().sample(model, num_reads=reads, sparse=True, **length)
    return Reads(result.record.energy, float(np.sum(result.info["list_exec_times"])) / 1e6)


PEERS = {"dwave-samplers": dwave, "OpenJij": jij}
