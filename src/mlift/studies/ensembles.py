"""Stored sets of instances."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mlift import store
from mlift.problems.ising import Ising

Ensembles = dict[str, list[Ising]]


def pack(problem: Ising) -> dict[str, Any]:
    return {name: getattr(problem, name) for name in ("size", "edges", "couplings", "fields")}


def unpack(stored: dict[str, Any]) -> Ising:
    return Ising(stored["size"], stored["edges"], stored["couplings"], stored["fields"])


def load_ensembles(paths: Iterable[str]) -> Ensembles:
    """The instances of each file, under the file's name."""
    return {
        Path(path).stem: [unpack(stored) for stored in store.load(path, "instances")["instances"]]
        for path in paths
    }
