"""The sentences of the quench study's claims. In each, `n` has the claim's numbers."""

import math
from typing import Any

from mlift.studies.wording import Wording, Words


def _misfit(n: Any) -> str:
    misfit, low, high = n.best_misfit
    return (
        f"It should be below {n.margin:.0%} over each range of M that we try. The range that fits "
        f"best, {n.best_range[0]} to {n.best_range[1]}, gives {misfit:.0%} [{low:.0%}, {high:.0%}]."
    )


WORDING = Wording(
    claims={
        "quench.optimal_width*": lambda n: Words(
            f"With a drift of {n.drift:g}, the residual energy is lowest at an intermediate width.",
            f"the lower of its values at widths {n.narrowest:g} and {n.widest:g}, minus that at "
            f"width {n.width:g}, on {n.layers} layers with the {n.wiring} wiring.",
            "> 0",
        ),
        "quench.decoupling*": lambda n: Words(
            "As the width goes to 0, the layers decouple and quench as independent copies do.",
            f"the residual energy at width {n.width:g} and drift {n.drift:g} over that with no "
            f"lift, which should be within {n.margin:.0%} of 1.",
            "1",
        ),
        "quench.wide_limit": lambda n: Words(
            "At a large width, the ring acts as if all layers mixed equally.",
            f"the factor by which the residual energy at width {n.widest:g} changes with the ring. "
            f"We compare with width {n.narrower:g} and with no drift, and show the worse case. It "
            f"should be within {n.margin:.0%} of 1.",
            "1",
        ),
        "quench.oscillations*": lambda n: Words(
            "Quenches settle, with no lasting oscillations.",
            f"the share of {n.lifts} {n.wiring} lifts, at the best widths, on which some run still "
            f"moves after {n.cap:,} sweeps, which should be below {n.bound}.",
            "0",
        ),
        "quench.exponent": lambda n: Words(
            f"With a drift of {n.drift:g}, a power of M fitted to the residual energy has the "
            "exponent −0.67 ± 0.06.",
            f"the exponent, from M = {n.fewest_layers} to {n.most_layers}. Over the ranges of M "
            f"that we try, it goes from {max(n.exponents):.2f} to {min(n.exponents):.2f}.",
            str(n.paper),
        ),
        "quench.power_law": lambda n: Words(
            f"With a drift of {n.drift:g}, the residual energy follows that power law.",
            f"the largest misfit of a mean, from M = {n.fewest_layers} to {n.most_layers}. "
            + _misfit(n),
            "a hypothesis",
        ),
        "quench.drift": lambda n: Words(
            "Drift lowers the residual energy.",
            f"its value without drift over that with a drift of {n.drift:g}, on {n.layers} layers "
            "and at the best widths.",
            "> 1",
        ),
        "quench.drift_sweeps": lambda n: Words(
            "Drift shortens the time to converge.",
            f"the mean number of sweeps without drift over that with a drift of {n.drift:g}, as "
            f"the geometric mean over M = {n.fewest_layers} to {n.most_layers}.",
            "> 1",
        ),
        "quench.scaling.*.resampled": lambda n: Words(
            f"On {n.size} spins the power law also passes a KS test that resamples instances, and "
            "so can fail.",
            f"the test's p, which is {n.ks_p:.2g}. The largest misfit is {n.largest_misfit:.0%}. "
            f"Our column has the exponent from M = {n.fewest_layers} to {n.most_layers} alone.",
            "not given",
        ),
        "quench.scaling.*": lambda n: Words(
            f"On {n.size} spins a power of M describes the residual energy well.",
            f"the exponent, from M = {n.fewest_layers} to {n.most_layers}. The largest misfit of a "
            f"mean is {n.misfit:.0%}. {_misfit(n)}",
            "< 0" if math.isnan(n.paper_ks_p) else f"< 0 with KS p = {n.paper_ks_p}",
        ),
    },
    remarks={
        "other_setting": lambda n: (
            f"Run at N = {n.size}, degree {n.degree}, drift {n.main_drift:g}; the paper has 50, 3 "
            "and 1.5."
        ),
        "other_sizes": "The paper has N = 60, 90 and 120, degree 3 and L = 2.",
        "wide_ring": "That width is not small.",
        "with_drift": lambda n: (
            f"The paper names no drift, and one of {n.other_drift:g} gives {n.other:.2f}."
        ),
        "short_range": "Over such a range an exponential would fit as well, so this cannot fail.",
        "textbook_test": lambda n: (
            f"The textbook KS test gives p = {n.ks_p:.2f}, but it decides nothing, since it passes "
            "an exponential too."
        ),
        "some_move": lambda n: (
            f"That is {n.unsettled} lifts, and {n.share_of_runs:.1%} of all runs. On {n.mild} of "
            f"those lifts, fewer than {n.few:.0%} of the spins keep moving."
        ),
        "other_cap": lambda n: f"The paper has a cap of {n.paper_cap:,}.",
        "mean_depends_on_cap": lambda n: (
            f"The mean depends on the cap of {n.cap} sweeps; the paper has {n.paper_cap}."
        ),
        "in_sets_of_ten": lambda n: (
            f"Sets of 10 instances give p = {', '.join(f'{p:.2g}' for p in n.ks_p_of_sets)}."
        ),
        "little_power": "So few instances or layers could hardly reject it.",
    },
)
