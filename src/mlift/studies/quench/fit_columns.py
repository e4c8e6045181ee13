"""The fits of the quench study."""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval
from mlift.studies import columns as shared
from mlift.studies.quench.columns import Schematic


class Tests(TypedDict, total=False):
    ks_p: Annotated[float, "The p-value of our KS test of the law, which resamples instances."]
    ks_p_textbook: Annotated[float, "That of the textbook KS test on the misfits of logarithms."]
    ks_p_in_errors: Annotated[float, "The same, with each misfit over its standard error."]
    largest_misfit: Annotated[float, "The largest |mean / law − 1| over the numbers of layers."]


class Law(Tests):
    size: shared.Size
    drift: Annotated[float, "The drift that the config names for the series.", "blocks"]
    window: Annotated[
        str,
        "What is fitted: `all` M, `all but the first`, `all but the last two`, the `last three`, "
        "or all M on `ten instances` alone.",
    ]
    fewest_layers: Annotated[int, "The smallest M in the fit."]
    most_layers: Annotated[int, "The largest."]
    first_instance: Annotated[int, "The first of the instances that are fitted."]
    exponent: Annotated[WithInterval, "The exponent p of the residual energy a·M^p."]
    prefactor: Annotated[WithInterval, "Its prefactor a.", "couplings per spin"]
    misfit: shared.Misfit
    exponential_misfit: shared.ExponentialMisfit


class Plotted(shared.Bounded, Tests, total=False):
    panel: shared.Panel
    quantity: Annotated[
        str,
        "What `value` is: the mean `residual` energy per spin above the ground state, the mean "
        "`sweeps` to converge, the `exponent` or `prefactor` of a power law, or an entry of the "
        "`kernel`.",
    ]
    value: Annotated[float, "The estimate of the `quantity`."]
    size: shared.Size
    block_size: shared.BlockSize
    layers: shared.Layers
    width: shared.Width
    drift: shared.Drift
    wiring: shared.Wiring
    sampler: Annotated[str, "How permutations are drawn: `gumbel` or `exact`."]
    capped: Annotated[float, "The share of the runs that still moved at the cap on sweeps."]
    copies: Annotated[float, "1 if the ring is so narrow that its layers do not mix, and else 0."]
    chosen: Annotated[float, "1 at the width that the scan chose, and else 0."]
    edges: shared.Edges
    settled: Annotated[float, "The residual energy without the capped runs.", "couplings per spin"]
    reading_layer: Annotated[int, "The row of the kernel's entry."]
    source_layer: Annotated[int, "The column of the kernel's entry."]


class DriftEffect(TypedDict):
    drift: shared.Drift
    layers: shared.Layers
    residual_ratio: Annotated[WithInterval, "The residual energy without drift over that with it."]
    sweeps_ratio: Annotated[WithInterval, "The same for the mean length of a run."]
    median_sweeps_ratio: Annotated[WithInterval, "The same for the median length of a run."]


class OneSize(TypedDict):
    power_laws: Annotated[pd.DataFrame, Law, "The residual energy against M, at each drift."]
    figure2: Annotated[pd.DataFrame, Plotted, "What Figure 2 draws."]
    wirings: Annotated[pd.DataFrame, Plotted, "What the figure of wirings draws."]
    drift: Annotated[pd.DataFrame, DriftEffect, "The effect of drift, at the best widths."]


class AllSizes(TypedDict):
    power_laws: Annotated[pd.DataFrame, Law, "The residual energy against M, at each size."]
    figure3: Annotated[pd.DataFrame, Plotted, "What Figure 3 draws."]


FITTED = {"quench/schematic": Schematic, "quench/one_size": OneSize, "quench/all_sizes": AllSizes}
