"""Stored sets of instances."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift import store
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising

Ensembles = dict[str, list[Ising]]


def pack(problem: Ising) -> dict[str, Any]:
    return {name: getattr(problem, name) for name in ("size", "edges", "couplings", "fields")}


def unpack(stored: dict[str, Any]) -> Ising:
    return Ising(stored["size"], stored["edges"], stored["couplings"], stored["fields"])


def compact(permutations: NDArray[np.uint16]) -> NDArray:
    """A lift's table in the narrowest type that holds it."""
    return permutations.astype(np.min_scalar_type(permutations.shape[1] - 1))


def load_by_name(paths: Iterable[str], kind: str) -> dict[str, dict[str, Any]]:
    return {Path(path).stem: store.load(path, kind) for path in paths}


def load_graphs(path: str) -> list[Graph]:
    return [Graph(**stored) for stored in store.load(path, "instances")["instances"]]


def load_problems(path: str) -> list[Ising]:
    return [unpack(stored) for stored in store.load(path, "instances")["instances"]]


def load_ensembles(paths: Iterable[str]) -> Ensembles:
    """The instances of each file, under the file's name."""
    return {Path(path).stem: load_problems(path) for path in paths}
