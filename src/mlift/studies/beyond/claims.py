"""Statements that go beyond the paper. Each was written down before its first large run."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from mlift.analysis.claims import Claim, Verdict, exceeds, falls_below, lies_within
from mlift.analysis.intervals import (
    Estimate,
    exponential,
    geometric_mean_interval,
    mean_interval,
    ratio_interval,
    share_difference_interval,
    student_interval,
)
from mlift.dynamics.chains import HYSTERESIS

_HIDDEN = {"colouring": "a hidden colouring", "set": "a hidden independent set"}
_OTHER_METHODS = {"plain": "one layer", "replicated": "replication", "bp": "belief propagation"}
_NEAR_THEORY = 0.1
_LARGE = 10_000  # on smaller graphs a chance fluctuation finds the hidden solution


def _claim(name: str, statement: str, estimate: Estimate, verdict: Verdict) -> Claim:
    return Claim(name, statement, "not in the paper", estimate, verdict, "beyond")


def of_planted(runs: pd.DataFrame) -> Iterator[Claim]:
    """Of the finalists, on the largest graphs, at all degrees above the threshold of BP."""
    for family, own in runs.groupby("family"):
        size = own["size"].max()
        largest = own[own["size"] == size]
        largest = largest[largest["signal"] > 1] if (largest["signal"] > 1).any() else largest
        graphs = largest.pivot(index=["degree", "graph"], columns="method")
        layers = largest.loc[largest["method"] == "lift", "layers"].iloc[0]
        where = f"{layers} layers, on {len(graphs)} graphs of {size:,} vertices"
        for other_method, words in _OTHER_METHODS.items():
            costs, found = graphs["updates"], graphs["found"].astype(bool)
            saving = exponential(_within_degrees(np.log(costs[other_method] / costs["lift"])))
            ours, theirs = found["lift"], found[other_method]
            gain = share_difference_interval(
                (ours > theirs).sum(), (theirs > ours).sum(), len(ours)
            )
            claims = [
                _claim(
                    f"planted.{family}.cost.{other_method}",
                    f"A lift finds {_HIDDEN[str(family)]} in fewer updates than {words}. Measured: "
                    f"the factor saved by {where}, with failures counted at their cap.",
                    saving,
                    exceeds(saving, 1),
                ),
                _claim(
                    f"planted.{family}.reach.{other_method}",
                    f"A lift finds {_HIDDEN[str(family)]} at degrees where {words} does not. "
                    f"Measured: the further share of graphs solved by {where}.",
                    gain,
                    exceeds(gain, 0),
                ),
            ]
            for claim in claims:
                yield claim.unless_comparable(
                    size >= _LARGE, "These graphs are too small to tell."
                ).unless_comparable((ours | theirs).any(), "Neither found any within its cap.")


def _within_degrees(values: pd.Series) -> Estimate:
    """The mean over the chosen degrees. Only graphs are random, so only their scatter counts."""
    groups = values.groupby("degree")
    error = np.sqrt((groups.var() / groups.size()).sum()) / groups.ngroups
    return student_interval(groups.mean().mean(), error, len(values) - groups.ngroups + 1)


def of_phases(cycles: pd.DataFrame) -> Iterator[Claim]:
    for model, own in cycles.groupby("model"):
        widest = own[own["width"] == own["width"].max()]
        most = widest[widest["layers"] == widest["layers"].max()]
        if most["theory"].notna().all():
            ratio = mean_interval((most["cooling"] + most["heating"]) / 2 / most["theory"])
            yield _claim(
                f"phases.{model}.theory",
                f"For {model}, many layers agree from within {_NEAR_THEORY:.0%} of where linear "
                f"stability says. Measured: β at M = {most['layers'].iloc[0]} over that.",
                ratio,
                lies_within(ratio, 1 - _NEAR_THEORY, 1 + _NEAR_THEORY),
            )
        gap = mean_interval(widest.groupby("instance")["gap"].max())
        yield _claim(
            f"phases.{model}.hysteresis",
            f"For {model}, some lift has hysteresis. Measured: the most by which its agreement on "
            f"heating exceeds that on cooling, which should be above {HYSTERESIS}.",
            gap,
            exceeds(gap, HYSTERESIS),
        )


def of_landscape(lifts: pd.DataFrame) -> Iterator[Claim]:
    """Of the most layers that were counted."""
    base = lifts[lifts["layers"] == 1].set_index("instance")
    most = lifts[lifts["layers"] == lifts["layers"].max()].set_index("instance")
    ring = most[["width", "drift"]].drop_duplicates().sort_values(["width", "drift"])
    layers = most["layers"].iloc[0]

    def at(width: float, drift: float) -> pd.DataFrame:
        return most[(most["width"] == width) & (most["drift"] == drift)]

    wide = at(*ring[ring["width"] == ring["width"].max()].iloc[0])
    where = f"at M = {layers} and width {wide['width'].iloc[0]:g}"
    for name, baseline, words in [
        ("copies", "copies_states", "as many unmixed copies"),
        ("problem", "own_states", "the problem itself"),
    ]:
        ratio = geometric_mean_interval((wide["states"] / wide[baseline]).to_numpy())
        statement = f"A lift has fewer stable states than {words}. Measured: the ratio {where}."
        yield _claim(f"landscape.fewer_than_{name}", statement, ratio, falls_below(ratio, 1))
    for name, words in [("stable", "Its stable states lie"), ("quenched", "Its quenches end")]:
        column = f"{name}_energy"
        ratio = ratio_interval(wide[column].to_numpy(), base[column].to_numpy())
        statement = (
            f"{words} lower than the problem's. Measured: the ratio of excess energies {where}."
        )
        yield _claim(f"landscape.{name}_lower", statement, ratio, falls_below(ratio, 1))
    several = ring[ring.duplicated("width", keep=False)]
    if len(several):
        (width, still), (_, drift) = several.iloc[:2].to_numpy()
        counts = at(width, drift)["states"] / at(width, still)["states"]
        ratio = geometric_mean_interval(counts.to_numpy())
        statement = (
            f"Drift removes stable states. Measured: their number at drift {drift:g} over that at "
            f"{still:g}, at M = {layers} and width {width:g}."
        )
        yield _claim("landscape.drift", statement, ratio, falls_below(ratio, 1))
