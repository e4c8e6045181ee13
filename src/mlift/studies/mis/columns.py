"""The rows that pass between the steps of the independent-set study, and its measurements."""

from typing import Annotated, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.studies import columns as shared

Algorithm = Annotated[str, "Its name under `mis.algorithms` in the config."]
Replicas = Annotated[int, "The rungs of the tempering ladder. Annealing has one."]
Sweeps = Annotated[int, "The length of a run.", "sweeps"]
TunedAt = Annotated[int, "The length of the runs on which these settings were chosen.", "sweeps"]


class Point(TypedDict):
    ensemble: shared.Ensemble
    algorithm: Algorithm
    instance: shared.Instance


class Setting(TypedDict):
    algorithm: Algorithm
    layers: Annotated[int, "The number of layers M, or of replicas in replicated annealing."]
    replicas: Replicas
    wiring: shared.Wiring
    lowest_potential: Annotated[float, "The chemical potential μ at the start, or the lowest rung."]
    highest_potential: Annotated[float, "That at the end, or on the highest rung."]
    width: shared.Width
    gamma: Annotated[float, "The attraction γ between the replicas of replicated annealing."]


class Cell(Setting):
    synchronising_sweeps: Annotated[
        int, "The most that a run first spends on making its layers agree.", "sweeps"
    ]
    synchronising_from: Annotated[float, "The chemical potential at the start of that stage."]
    synchronising_to: Annotated[float, "That at its end."]


class Choice(Cell):
    tuned_at: TunedAt
    edges: shared.Edges


class Trial(Cell):
    sweeps: Sweeps
    instance: shared.Instance
    run: Annotated[int, "The number of the run within its batch, from 0."]
    density: Annotated[float, "The share of all vertices that is in the run's best set."]


class DrawnLift(Point):
    layers: shared.Layers
    wiring: shared.Wiring
    width: shared.Width
    seed: shared.Seed
    neighbours: Annotated[float, "The mean number of other sites that an update reads."]


class Task(DrawnLift, Choice):
    pass


class Reported(Task):
    sweeps: Sweeps
    runs: shared.Runs
    density: Annotated[float, "The mean share of all vertices that is in a run's best set."]


class Measured(TypedDict):
    runs: Annotated[pd.DataFrame, Reported, "A row for each algorithm, instance and length."]
    sets: Annotated[
        NDArray[np.uint8],
        "The largest set of each row of `runs`, with a bit for each vertex: `numpy.unpackbits` "
        "along the second axis gives them.",
    ]
    choices: Annotated[pd.DataFrame, Choice, "What the tuning chose at each length that it tried."]
    trials: Annotated[pd.DataFrame, Trial, "Each run of the tuning, on instances of its own."]


MEASUREMENTS = {"mis": Measured}
