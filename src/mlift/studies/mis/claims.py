"""What the paper says of independent sets."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mlift.analysis.claims import Claim, agrees, all_of, exceeds, not_rejected
from mlift.analysis.intervals import LEAST_UNITS_TO_RESAMPLE, Estimate, bootstrap_interval
from mlift.analysis.threshold import Threshold
from mlift.studies.mis.curves import Curves, baseline_of


class Published(NamedTuple):
    threshold: float
    error: float
    layers: int
    replicas: int


PAPER = {
    "sa": Published(0.0651, 0.0002, 1, 1),
    "rsa": Published(0.0651, 0.0003, 3, 1),
    "pt": Published(0.0654, 0.0001, 1, 30),
    "lifted_sa": Published(0.0654, 0.0001, 5, 1),
    "lifted_sa_synchronised": Published(0.0654, 0.0001, 5, 1),  # our schedule for the same claim
    "lifted_pt": Published(0.0657, 0.0001, 3, 12),
}
PAPER_GRAPHS = (5000, 100)
ORDERING = [("pt", "sa"), ("lifted_sa", "sa"), ("lifted_pt", "pt")]
_RESOLUTION = 0.0003  # half the distance between the paper's lowest and highest threshold
_NAMES = {
    "sa": "annealing",
    "rsa": "replicated annealing",
    "pt": "tempering",
    "lifted_sa": "annealing on five layers",
    "lifted_sa_synchronised": "annealing on five layers that synchronise first",
    "lifted_sa_m3": "annealing on three layers",
    "lifted_pt": "tempering on three layers",
    "lifted_pt_m2": "tempering on two layers",
}


def mis_claims(curves: Curves, graphs: tuple[int, int]) -> Iterator[Claim]:
    def at_full_size(claim: Claim, names: list[str]) -> Claim:
        cells = {name: curves.of[name].cell for name in names if name in PAPER}
        as_published = graphs == PAPER_GRAPHS and all(
            (cell["layers"], cell["replicas"]) == PAPER[name][2:] for name, cell in cells.items()
        )
        enough = len(curves.of["sa"].densities) >= LEAST_UNITS_TO_RESAMPLE
        return claim.unless_comparable(
            as_published, "The paper has other sizes, layers or replicas."
        ).unless_comparable(enough, "There are too few instances for a 95% interval.")

    def fitted(claim: Claim, names: list[str]) -> Claim:
        constrained = all(curves.of[name].constrained for name in names)
        claim = claim.unless_comparable(constrained, "The data do not constrain the fit.")
        return at_full_size(claim, names)

    for name in PAPER:
        yield fitted(_threshold(curves, name), [name])
    yield fitted(_ordering(curves), ["sa", "pt", "lifted_sa", "lifted_pt"])
    for claim in _sharing(curves):
        yield at_full_size(claim, list(curves.shared))
    for name in curves.of:
        if name.startswith("lifted"):
            yield at_full_size(_saving(curves, name), [name, baseline_of(curves.of[name])])


def _threshold(curves: Curves, name: str) -> Claim:
    curve, (value, error, *_) = curves.of[name], PAPER[name]
    return Claim(
        f"mis.{name}",
        f"The threshold density of {_NAMES[name]} is {value} ± {error}. Measured: a fit up to "
        f"{curve.sweeps[-1]:,} sweeps; the interval spans all windows.",
        str(value),
        curve.threshold,
        agrees(curve.threshold, value, error, _RESOLUTION),
        "control" if name == "lifted_sa_synchronised" else "paper",
    )


def gap(curves: Curves, upper: Threshold, lower: Threshold) -> Estimate:
    value, instances = upper.density.value - lower.density.value, len(curves.of["sa"].densities)
    return bootstrap_interval(value, upper.resampled - lower.resampled, instances)


def _ordering(curves: Curves) -> Claim:
    gaps = [gap(curves, curves.of[upper].fit, curves.of[lower].fit) for upper, lower in ORDERING]
    return Claim(
        "mis.ordering",
        "Tempering has a higher threshold than annealing, and the lift raises both. "
        "Measured: the smallest of those three differences.",
        "> 0",
        Estimate(*map(min, zip(*gaps, strict=True))),
        all_of(*(exceeds(one, 0) for one in gaps)),
    )


def _sharing(curves: Curves) -> Iterator[Claim]:
    allowed = not_rejected(curves.sharing_p)
    # A curve that leaves its own ν open would pass the test with any.
    could_fail = allowed == "differs" or all(curves.of[name].constrained for name in curves.shared)
    yield Claim(
        "mis.shared_exponent",
        "One exponent ν fits all curves but those of five layers. Measured: that ν; the test of "
        f"sharing gives p = {curves.sharing_p:.2g}.",
        "not given",
        curves.shared["sa"].exponent,
        allowed,
        "control",
    ).unless_comparable(could_fail, "But the data do not constrain each curve's own ν.")
    rise = gap(curves, curves.shared["lifted_pt"], curves.shared["pt"])
    yield Claim(
        "mis.ordering.shared",
        "With that one ν, the lift raises the threshold of tempering. Measured: the rise on three "
        "layers.",
        "> 0",
        rise,
        exceeds(rise, 0),
        "control",
    ).unless_comparable(allowed != "differs", "But the test does not allow one ν.")


def _saving(curves: Curves, name: str) -> Claim:
    """At the highest of the common levels that both sides reach within their runs."""
    baseline = baseline_of(curves.of[name])
    savings = {level: curves.saving(name, baseline, level)["updates"] for level in curves.levels}
    level = max((one for one in savings if np.isfinite(savings[one].value)), default=max(savings))
    return Claim(
        f"mis.{name}.cost",
        f"{_NAMES[name].capitalize()} reaches a density in fewer updates than on one layer. "
        f"Measured: the factor saved at density {level:g}, with no fit.",
        "> 1",
        savings[level],
        exceeds(savings[level], 1),
        "control",
    )
