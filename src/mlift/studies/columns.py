"""The columns that several studies store. `mlift.artifacts.declarations` explains the form.

A file of this name holds only declarations. No simulation depends on those, so rewording or adding
one repeats none.
"""

from typing import Annotated, TypedDict

import pandas as pd

from mlift.artifacts.declarations import WithInterval

Ensemble = Annotated[str, "The name of the set of instances, and of its file under `instances/`."]
Instance = Annotated[int, "The number of the instance within its set, from 0."]
Size = Annotated[int, "The number of variables N of the problem."]
Degree = Annotated[int, "The number of neighbours of each variable."]
Layers = Annotated[int, "The number of layers M. One layer is no lift."]
Blocks = Annotated[int, "The number of blocks B that the kernel mixes."]
BlockSize = Annotated[int, "The number of layers L in each block of the ring."]
Width = Annotated[float, "The width σ of the ring. It is 1 where there is no ring.", "blocks"]
Drift = Annotated[float, "How far round the ring a layer reads, on average.", "blocks"]
Wiring = Annotated[
    str, "How permutations become links: `directed`, `composed`, `symmetric` or `undirected`."
]
LiftNumber = Annotated[int, "The number of the lift among those of its instance, from 0."]
Seed = Annotated[int, "The seed of this row's lift, from which that of its runs follows."]
Runs = Annotated[int, "The number of independent runs."]
Iteration = Annotated[int, "The step of belief propagation, from 0."]
Edges = Annotated[
    str, "Each side on which the chosen setting has no tried neighbour, so a better one may exist."
]
Ground = Annotated[float, "The lowest energy that is known for the instance.", "couplings"]
Panel = Annotated[str, "The panel of the figure that shows this row."]


class Bounded(TypedDict, total=False):
    low: Annotated[float, "The lower end of the 95% interval of `value`."]
    high: Annotated[float, "The upper end of the 95% interval of `value`."]


Misfit = Annotated[WithInterval, "The largest factor between a mean and the power law, less 1."]
ExponentialMisfit = Annotated[float, "The `misfit` of an exponential that falls as far as the law."]


class GroundState(TypedDict):
    ensemble: Ensemble
    instance: Instance
    energy: Annotated[
        float,
        "The lowest energy that is known for the instance. If it has terms of more than two "
        "variables, each counts from its own least value.",
        "couplings",
    ]
    hits: Annotated[int, "The number of independent runs that reached this energy."]
    known_by: Annotated[str, "`planted` or `exact` if it is certain, and else `search`."]


GroundStates = Annotated[pd.DataFrame, GroundState, "A row for each instance."]


class Verdict(TypedDict):
    id: Annotated[str, "The name of the claim."]
    measured: Annotated[float, "Our estimate of the quantity that the claim is about."]
    low: Annotated[float, "The lower end of the 95% interval of `measured`."]
    high: Annotated[float, "The upper end of the 95% interval of `measured`."]
    verdict: Annotated[str, "`reproduced`, `differs` or `inconclusive`."]
    kind: Annotated[
        str,
        "`paper` if the paper says it, `control` if we test the paper's claim further, `check` if "
        "we test our code, and `beyond` if the claim is ours.",
    ]
    reading: Annotated[
        str,
        "What the test follows: the paper's text (`printed`), the authors' code (`authors`), or "
        "our filling of a gap (`ours`).",
    ]
    remarks: Annotated[str, "The names of the remarks that qualify the verdict, between spaces."]


class Verdicts(TypedDict):
    claims: Annotated[pd.DataFrame, Verdict, "A row for each claim."]
    numbers: Annotated[dict, "For each id, the numbers and names that its sentences quote."]
