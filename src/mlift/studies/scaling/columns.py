"""The rows that pass between the steps of the study `scaling`, and its measurements."""

from typing import Annotated, TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from mlift.studies import columns as shared
from mlift.studies.mis import columns as mis
from mlift.studies.ott import columns as ott

Work = Annotated[int, "The sweeps of a run with its closing quench, times its layers.", "sweeps"]


class Sized(TypedDict):
    size: shared.Size


class SetsReported(mis.Reported, Sized):
    pass


class SetsChoice(mis.Choice, Sized):
    pass


class SetsTrial(mis.Trial, Sized):
    pass


class Sets(TypedDict):
    runs: Annotated[pd.DataFrame, SetsReported, "A row for each size, algorithm, graph and length."]
    sets: Annotated[NDArray[np.uint8], "The largest set of each row, as in `measurements/mis.h5`."]
    choices: Annotated[pd.DataFrame, SetsChoice, "What the tuning chose at each size and length."]
    trials: Annotated[pd.DataFrame, SetsTrial, "Each run of the tuning, on graphs of its own."]


class Spins(ott.Search):
    runs: Annotated[pd.DataFrame, ott.Reported, "The reported runs, with a row for each lift."]


class Point(Sized):
    layers: shared.Layers
    work: Work


class Cell(Point):
    width: shared.Width
    drift: shared.Drift
    hot_factor: ott.HotFactor
    cold_factor: ott.ColdFactor


class Annealed(Cell):
    energy: Annotated[
        float,
        "The final energy of a run's best layer, as the mean of a batch.",
        "couplings per spin",
    ]


class Choice(Annealed):
    edges: shared.Edges


class Reported(Annealed):
    instance: shared.Instance


class Residuals(TypedDict):
    runs: Annotated[pd.DataFrame, Reported, "A batch of runs on each instance."]
    choices: Annotated[pd.DataFrame, Choice, "What the tuning chose, with its energy there."]
    trials: Annotated[
        pd.DataFrame, Annealed, "Each batch of the tuning, on an instance of its own."
    ]


MEASUREMENTS = {"scaling/sets": Sets, "scaling/spins": Spins, "scaling/residuals": Residuals}
