"""The fits of the independent-set study."""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval
from mlift.studies import columns as shared
from mlift.studies.mis import columns

Baseline = Annotated[str, "The algorithm with no lift that this one is held against."]
LongestSweeps = Annotated[int, "The algorithm's longest run.", "sweeps"]
DensityReached = Annotated[float, "The mean density after the longest run."]


class Plotted(shared.Bounded):
    algorithm: columns.Algorithm
    layers: shared.Layers
    replicas: columns.Replicas
    wiring: shared.Wiring
    quantity: Annotated[
        str,
        "What `value` is: the mean `density` after `sweeps`; the `fit` there; the `threshold` over "
        "the common densities, which may be an `unconstrained threshold`; those densities "
        "(`window`); the `paper`'s threshold; or the `bound` that no set passes.",
    ]
    value: Annotated[float, "A density: the share of all vertices that is in the set."]
    sweeps: columns.Sweeps
    updates: Annotated[float, "The cost of a run, in all layers and replicas.", "updates"]
    reads: Annotated[float, "The same, counting each neighbour that an update reads.", "reads"]
    runs: shared.Runs


class Densities(TypedDict):
    lowest_density: Annotated[float, "The mean density at which the fit starts."]
    highest_density: Annotated[float, "That at which it ends."]
    spans: Annotated[bool, "Whether the runs cover all of that. If not, their part is fitted."]


class InWindow(columns.Setting, Densities):
    window: Annotated[
        str,
        "What is fitted: the `common densities` of the methods that the paper compares, with ν "
        "free or shared; a part of them; all densities `from their lowest on`; or `all lengths`, "
        "which favours slow methods.",
    ]
    threshold: Annotated[float, "The density ρ_alg at which the sweeps C/(ρ_alg − ρ)^ν diverge."]
    low: Annotated[float, "The lower end of the 95% interval of `threshold`."]
    high: Annotated[float, "The upper end of the 95% interval of `threshold`."]
    nu: Annotated[WithInterval, "The exponent ν of that law."]
    fit: Annotated[str, "`constrained` if the data bound ν and ρ_alg, and else `inconclusive`."]
    paper: Annotated[float, "The paper's threshold."]
    paper_error: Annotated[float, "The paper's error bar on it."]
    longest_sweeps: LongestSweeps
    density_reached: DensityReached
    tuned_at: columns.TunedAt
    edges: shared.Edges
    sharing_p: Annotated[float, "The p-value of the test that the curves may share one ν."]


class AtDensity(TypedDict):
    algorithm: columns.Algorithm
    density: Annotated[float, "The mean density that is to be reached."]
    baseline: Baseline
    sweeps: Annotated[WithInterval, "The length of run that reaches it, if any did.", "sweeps"]
    updates: Annotated[WithInterval, "Its cost, in all layers and replicas.", "updates"]
    reads: Annotated[WithInterval, "The same, counting each neighbour that is read.", "reads"]
    saving_in_sweeps: Annotated[WithInterval, "The baseline's `sweeps` over this algorithm's."]
    saving_in_updates: Annotated[WithInterval, "The same for `updates`."]
    saving_in_reads: Annotated[WithInterval, "The same for `reads`."]


class Overall(TypedDict):
    algorithm: columns.Algorithm
    layers: shared.Layers
    replicas: columns.Replicas
    baseline: Baseline
    instances: Annotated[int, "The number of graphs."]
    longest_sweeps: LongestSweeps
    density_reached: DensityReached
    shared_rise: Annotated[WithInterval, "The threshold less the baseline's, if both share one ν."]


class ByWindow(Densities):
    algorithm: columns.Algorithm
    layers: shared.Layers
    replicas: columns.Replicas
    wiring: shared.Wiring
    window: Annotated[str, "Which part of the common densities is fitted."]
    threshold: Annotated[WithInterval, "The ρ_alg of that fit."]
    constrained: Annotated[bool, "Whether the data bound its ν and ρ_alg."]
    baseline: Baseline
    rise: Annotated[WithInterval, "`threshold` less the baseline's, on the same graphs."]


class Fitted(TypedDict):
    figure5: Annotated[pd.DataFrame, Plotted, "Each algorithm's curve and fit, as in Figure 5."]
    variants: Annotated[pd.DataFrame, Plotted, "The measured densities alone."]
    thresholds: Annotated[pd.DataFrame, InWindow, "The fits on which verdicts rest, with settings."]
    windows: Annotated[pd.DataFrame, ByWindow, "How thresholds depend on the fitted densities."]
    equal_density: Annotated[pd.DataFrame, AtDensity, "What a given density costs, with no fit."]
    algorithms: Annotated[pd.DataFrame, Overall, "Each algorithm's sizes, and how far it got."]


FITTED = {"mis": Fitted}
