"""The fits of the cavity study."""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval
from mlift.studies import columns as shared
from mlift.studies.cavity import columns


class InFigure7(shared.Bounded, total=False):
    panel: shared.Panel
    series: Annotated[
        str,
        "In panel a, the overlap of `spins` or of the `cavity` theory, which may be `signed`, or "
        "the `width` of the contraction `threshold`, also by the `mean gain`. In b and c, "
        "`measured` or `predicted`, or the `threshold`.",
    ]
    blocks: shared.Blocks
    width: shared.Width
    value: Annotated[
        float, "In a the overlap, in b ‖δ‖, and in c the steps in which it changes by e."
    ]
    iteration: shared.Iteration
    rate: Annotated[float, "The factor on ‖δ‖ in each step."]


class InFigure8(shared.Bounded, columns.Step, total=False):
    series: Annotated[str, "Whether the row is about an `outcome`, or a step of the `trajectory`."]
    outcome: columns.Outcome
    value: Annotated[float, "The share of kicks with this outcome, as the mean over states."]
    states: Annotated[int, "The number of metastable states that were kicked."]
    instances: Annotated[int, "The number of instances in which they were sought."]


class InFigure9(TypedDict, total=False):
    series: Annotated[str, "`population` dynamics, the `exact` curve at B = 1, or a `reference`."]
    name: Annotated[str, "The source of a reference's ground-state energy."]
    blocks: shared.Blocks
    start: columns.Start
    kernel: columns.Kernel
    y: columns.Parisi
    phi: columns.Phi
    energy: columns.Energy
    complexity: columns.Complexity
    synchronised: columns.Synchronised
    physical: Annotated[float, "1 from the peak of Σ on, where the curve counts states, else 0."]


class AreaRatio(TypedDict):
    kernel: columns.Kernel
    blocks: shared.Blocks
    previous_blocks: Annotated[int, "The next smaller B that was run, or 1 in the first row."]
    over_one_block: Annotated[WithInterval, "The area under Σ(U), over that at B = 1."]
    over_previous: Annotated[WithInterval, "The same area, over that at `previous_blocks`."]


class Distance(TypedDict):
    layers: shared.Layers
    distance_from_bethe: Annotated[
        WithInterval, "The mean of |`excess`| over instances.", "couplings per spin"
    ]


class Law(TypedDict):
    fewest_layers: Annotated[int, "The smallest M in the fit."]
    most_layers: Annotated[int, "The largest."]
    exponent: Annotated[WithInterval, "The power of M with which the distance falls."]
    misfit: shared.Misfit
    exponential_misfit: shared.ExponentialMisfit


class Overlap(TypedDict):
    figure7: Annotated[pd.DataFrame, InFigure7, "What Figure 7 draws."]


class Escape(TypedDict):
    figure8: Annotated[pd.DataFrame, InFigure8, "The path in Figure 8, and the rows of `kicks`."]
    kicks: Annotated[pd.DataFrame, InFigure8, "Where BP ends after a kick."]


class Complexity(TypedDict):
    figure9: Annotated[pd.DataFrame, InFigure9, "The curves of Figure 9 and of its controls."]
    fields: Annotated[pd.DataFrame, InFigure9, "The same without the reference energies."]
    complexity: Annotated[pd.DataFrame, columns.Population, "Its populations, with every column."]
    areas: Annotated[pd.DataFrame, AreaRatio, "The areas under its curves from integer fields."]


class Covers(TypedDict):
    free_energies: Annotated[pd.DataFrame, Distance, "How far small lifts are from Bethe's limit."]
    power_law: Annotated[pd.DataFrame, Law, "The fit to those distances, in one row."]


FITTED = {
    "cavity/overlap": Overlap,
    "cavity/escape": Escape,
    "cavity/complexity": Complexity,
    "cavity/covers": Covers,
}
