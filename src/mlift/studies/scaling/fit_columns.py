"""The fits of the study `scaling`."""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval
from mlift.studies import columns as shared
from mlift.studies.mis import columns as mis
from mlift.studies.mis.fit_columns import Baseline
from mlift.studies.ott import fit_columns as ott
from mlift.studies.scaling import columns


class Pair(columns.Sized):
    algorithm: mis.Algorithm
    baseline: Baseline
    layers: shared.Layers
    wiring: shared.Wiring


class AtDensity(Pair, shared.Bounded):
    density: Annotated[float, "The mean density that is to be reached."]
    value: Annotated[float, "The speed-up: the baseline's updates to reach it over the lift's."]
    papers_rise: Annotated[
        float, "The speed-up if it grew from the lowest density as the paper's thresholds imply."
    ]


class Growth(Pair):
    instances: Annotated[int, "The number of graphs."]
    lowest_density: Annotated[float, "Where the test starts."]
    highest_density: Annotated[float, "Where it ends: the highest density that both sides reach."]
    growth: Annotated[WithInterval, "The factor by which the speed-up grows between these."]
    implied: Annotated[float, "The `growth` that the paper's thresholds imply, with one ν."]
    over_implied: Annotated[WithInterval, "`growth` over `implied`."]
    rise: Annotated[WithInterval, "The lift's threshold less the baseline's, each with its own ν."]
    constrained: Annotated[bool, "Whether the data bound both of those fits."]
    common_density: Annotated[float, "The highest density that both sides reach at every size."]
    speed_up: Annotated[WithInterval, "The speed-up at `common_density`."]
    over_smallest: Annotated[WithInterval, "That speed-up over the one at the smallest size."]


class Sets(TypedDict):
    scaling: Annotated[pd.DataFrame, AtDensity, "The speed-up at each size and density."]
    growth: Annotated[pd.DataFrame, Growth, "How it grows with the density and with the size."]


class AtSize(ott.AtSize):
    seldom_reached: Annotated[
        int, "The instances whose lowest energy fewer than three runs reached."
    ]


class Spins(TypedDict):
    scaling_spins: Annotated[pd.DataFrame, AtSize, "The cost of a ground state at each size."]
    slopes: Annotated[pd.DataFrame, ott.Slopes, "How fast it grows with the size."]


class AtWork(columns.Sized):
    work: columns.Work
    layers: Annotated[int, "The number of layers above 1 that did best in the tuning."]
    instances: Annotated[int, "The number of instances."]
    unlifted: Annotated[float, "The mean energy with no lift.", "couplings per spin"]
    gain: Annotated[WithInterval, "How much lower the lift ends.", "couplings per spin"]
    saving: Annotated[WithInterval, "The work that would end as low with no lift, over `work`."]
    over_least_work: Annotated[WithInterval, "`saving` over that at the least work."]
    over_smallest: Annotated[WithInterval, "`saving` over that at the smallest size."]


class Residuals(TypedDict):
    scaling_residuals: Annotated[pd.DataFrame, AtWork, "The lift's gain at each size and work."]


FITTED = {"scaling/sets": Sets, "scaling/spins": Spins, "scaling/residuals": Residuals}
