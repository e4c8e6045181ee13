"""The whole benchmark."""

import pandas as pd

from mlift.benchmarks import cavity, colouring, reading, scaling, sets, solutions, throughput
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


def run_benchmark(settings: Settings) -> pd.DataFrame:
    rows = []
    for part in settings["parts"]:
        for measurement in PARTS[part].measure(settings):
            print(measurement)
            rows.append(measurement.row())
    return pd.DataFrame(rows)[["group", "work", "value", "unit", "bound", "goal", "met", "detail"]]
