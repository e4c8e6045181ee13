"""The fits of the OTT study."""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval
from mlift.studies import columns as shared
from mlift.studies.ott import columns

Readout = Annotated[
    str,
    "Which state of an anneal is scored: that after the closing quench (`quenched`), that before "
    "it (`last`), or the best after any sweep (`seen`).",
]
Pooled = Annotated[WithInterval, "The cost at the instances' mean chance of success.", "operations"]
Successes = Annotated[int, "The number of runs that reached the ground state."]
Instances = Annotated[int, "The number of instances that have runs at every M."]
PooledInstances = Annotated[int, "The number of instances behind the pooled cost."]
SpeedUp = Annotated[WithInterval, "The median cost with no lift over that with the best one."]
BestLayers = Annotated[int, "The M above 1 that did best in the scan."]


class Case(TypedDict):
    family: columns.Family
    solver: columns.Solver
    size: shared.Size


class Paper(TypedDict):
    paper_size: Annotated[int, "The size N in the paper's Table I."]
    paper_unlifted: Annotated[float, "The paper's cost with no lift.", "operations"]
    paper_lifted: Annotated[float, "The paper's cost with its best lift.", "operations"]
    paper_layers: Annotated[int, "The paper's best M."]
    paper_speed_up: Annotated[float, "The paper's speed-up."]


class AtLayers(shared.Bounded):
    layers: shared.Layers
    value: Annotated[
        float,
        "The median over instances of the cost of reaching the ground state with 99% probability. "
        "It is missing if the median instance had no success, and `low` is then a lower bound.",
        "operations",
    ]
    plain_minimum: columns.PlainMinimum
    width: shared.Width
    drift: shared.Drift
    sweeps: columns.Sweeps
    hot_factor: columns.HotFactor
    cold_factor: columns.ColdFactor
    longest_tried: columns.LongestTried
    instances: Instances
    censored: Annotated[int, "The number of those on which no run succeeded."]
    runs: shared.Runs
    successes: Successes
    pooled: Pooled
    pooled_instances: PooledInstances
    edges: shared.Edges


class Overall(TypedDict):
    unlifted: Annotated[WithInterval, "The median cost with no lift.", "operations"]
    lifted: Annotated[WithInterval, "The median cost on `best_layers` layers.", "operations"]
    best_layers: BestLayers
    optimal_layers: Annotated[
        float, "The scan's best M if 1 may win too. It is missing if its median cost is unknown."
    ]
    best_width: Annotated[float, "The width that the scan chose at `best_layers`.", "blocks"]
    best_drift: Annotated[float, "The drift that it chose there.", "blocks"]
    best_sweeps: Annotated[int, "The length of run that it chose there.", "sweeps"]
    best_hot_factor: Annotated[float, "The `hot_factor` that it chose there."]
    best_cold_factor: Annotated[float, "The `cold_factor` that it chose there."]
    unlifted_sweeps: Annotated[int, "The length of run that it chose with no lift.", "sweeps"]
    unlifted_hot_factor: Annotated[float, "The `hot_factor` that it chose with no lift."]
    unlifted_cold_factor: Annotated[float, "The `cold_factor` that it chose with no lift."]
    speed_up: SpeedUp
    plain_speed_up: Annotated[float, "`plain_minimum` with no lift, over the least at any M."]
    pooled_unlifted: Annotated[WithInterval, "The pooled cost with no lift.", "operations"]
    pooled_lifted: Annotated[WithInterval, "The pooled cost at `best_layers`.", "operations"]
    pooled_speed_up: Annotated[WithInterval, "The ratio of pooled costs on the shared instances."]
    instances: Instances
    pooled_instances: PooledInstances
    unlifted_edges: Annotated[str, "The `edges` of the choice with no lift."]
    best_edges: Annotated[str, "The `edges` of the choice at `best_layers`."]


class Plotted(Case, AtLayers, Paper):
    in_table: Annotated[
        bool, "Whether Table I shows this size: the paper's own if it was run, or else the largest."
    ]
    best_layers: Annotated[float, "The scan's best M at this size, where 1 may win too."]


class AtSize(Case, Overall):
    pass


class Headline(AtSize, Paper):
    pass


class ByReadout(Headline):
    readout: Readout


class ByReading(TypedDict):
    family: columns.Family
    size: shared.Size
    reading: columns.Reading
    sweeps: columns.Sweeps
    readout: Readout
    successes: Successes
    pooled: Pooled
    paper: Annotated[float, "The paper's cost of annealing with no lift.", "operations"]


class CostRatio(TypedDict):
    family: columns.Family
    solver: columns.Solver
    schedule: columns.Reading
    readout: Readout
    instances: Annotated[str, "How the instances are combined: by their `median`, or `pooled`."]
    ratio: Annotated[WithInterval, "Our cost with no lift over the paper's."]


class AgainstLayers(Case):
    readout: Readout
    layers: shared.Layers
    over_best: Annotated[WithInterval, "The pooled cost at this M over that at `best_layers`."]
    papers_over_this: Annotated[WithInterval, "That at the paper's best M over that at this M."]


class Slopes(TypedDict):
    family: columns.Family
    solver: columns.Solver
    law: Annotated[str, "`exponential` fits ln(cost) against N, and `power` against ln N."]
    smallest: Annotated[int, "The smallest N in the fit."]
    largest: Annotated[int, "The largest."]
    sizes: Annotated[int, "The number of sizes in the fit."]
    unlifted: Annotated[WithInterval, "The slope for the typical instance, with no lift."]
    lifted: Annotated[WithInterval, "That on the scan's best M at each size, where 1 may win too."]
    change: Annotated[WithInterval, "`lifted` less `unlifted`, on the same instances."]
    unlifted_p: Annotated[float, "The p-value of the law with no lift. It needs three sizes."]
    lifted_p: Annotated[float, "The same on the best M."]


class Growth(TypedDict):
    cases: Annotated[int, "The number of pairs of family and solver that have two known best M."]
    factor: Annotated[
        WithInterval,
        "The M of least pooled cost at the largest size over that at the smallest, as the "
        "geometric mean of cases.",
    ]


class Fitted(TypedDict):
    figure4: Annotated[pd.DataFrame, Plotted, "The cost at each size and number of layers."]
    schedules: Annotated[pd.DataFrame, Plotted, "Its rows for annealing at Table I's sizes."]
    table1: Annotated[pd.DataFrame, Headline, "Table I, with a row for each family and solver."]
    speed_ups: Annotated[pd.DataFrame, AtSize, "The same at every size."]
    readouts: Annotated[pd.DataFrame, ByReadout, "Table I's annealing under each way to score it."]
    readings: Annotated[pd.DataFrame, ByReading, "The cost of annealing on other schedules."]
    cost_ratios: Annotated[pd.DataFrame, CostRatio, "Our costs against the paper's, by reading."]
    against_layers: Annotated[pd.DataFrame, AgainstLayers, "Each M's cost against other M."]
    growth: Annotated[pd.DataFrame, Growth, "How the best M grows with the size, in one row."]
    slopes: Annotated[pd.DataFrame, Slopes, "How fast the cost grows with the size."]


FITTED = {"ott": Fitted}
