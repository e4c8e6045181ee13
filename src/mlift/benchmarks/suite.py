"""The whole benchmark."""

import pandas as pd

from mlift.benchmarks import (
    cavity,
    colouring,
    quality,
    reading,
    scaling,
    sets,
    solutions,
    throughput,
)
from mlift.benchmarks.peers import peer
from mlift.studies.steps import Settings

PARTS = {
    "throughput": throughput,
    "solutions": solutions,
    "scaling": scaling,
    "sets": sets,
    "colouring": colouring,
    "cavity": cavity,
    "reading": reading,
}
_ANNEALERS = ["dwave.samplers", "openjij"]
_PEERS = {
    "throughput": _ANNEALERS,
    "solutions": _ANNEALERS,
    "quality": ["dwave.samplers", "chszlablib", "pysat.solvers", "gcol", "pytoulbar2"],
}
_COLUMNS = ["group", "work", "value", "unit", "bound", "goal", "met", "detail"]


def run_benchmark(settings: Settings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table of speeds, and that of quality against time."""
    for part in settings["parts"]:
        for module in _PEERS.get(part, []):
            peer(module)  # say at once if it is missing
    rows, contests = [], pd.DataFrame(columns=quality.COLUMNS)
    for part in settings["parts"]:
        if part == "quality":
            contests = quality.measure(settings)
            continue
        for measurement in PARTS[part].measure(settings):
            print(measurement)
            rows.append(measurement.row())
    return pd.DataFrame(rows, columns=_COLUMNS), contests
