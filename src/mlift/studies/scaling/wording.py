"""The sentences of the claims of the study `scaling`. In each, `n` has the claim's numbers."""

from typing import Any

from mlift.artifacts.tables import as_number
from mlift.studies.wording import Wording, Words


def _lift(n: Any) -> str:
    method = "tempering" if n.baseline == "pt" else "annealing"
    return f"{method} on {n.layers} {n.wiring} layers"


WORDING = Wording(
    claims={
        "scaling.sets.*.density": lambda n: Words(
            f"The speed-up of {_lift(n)} grows with the density.",
            f"its factor from density {n.lowest_density:.4f} to {n.highest_density:.4f}, on "
            f"{n.size:,} vertices.",
            "> 1",
        ),
        "scaling.sets.*.papers_rise": lambda n: Words(
            f"The speed-up of {_lift(n)} grows as fast as the paper's thresholds imply.",
            f"that factor over the {n.implied:.2f} that they imply if both sides have one ν.",
            "1",
        ),
        "scaling.sets.*.rise": lambda n: Words(
            f"With a ν of its own, {_lift(n)} raises the threshold as far as the paper says.",
            "its fitted threshold less that with no lift, over the densities that both pass.",
            str(n.paper),
        ),
        "scaling.sets.*.size": lambda n: Words(
            f"The speed-up of {_lift(n)} grows with the size.",
            f"its factor from {n.smallest:,} to {n.size:,} vertices, at density "
            f"{n.common_density:.4f}.",
        ),
        "scaling.spins.speed_up": lambda n: Words(
            f"On 3-regular graphs of {n.size:,} spins, a lift finds a ground state more cheaply "
            "than tuned annealing does.",
            f"the pooled speed-up on {n.best_layers} layers.",
        ),
        "scaling.spins.slope": lambda n: Words(
            "The cost of tuned annealing grows more slowly with the size on a lift.",
            f"the change in the slope of ln(cost) against N, from {as_number(n.unlifted, 2)} to "
            f"{as_number(n.lifted, 2)}, between N = {n.smallest:,} and {n.largest:,}.",
        ),
        "scaling.residuals.saving": lambda n: Words(
            f"On {n.size:,} spins, a lift ends lower than tuned annealing does at equal work.",
            f"the factor in work that it saves at {n.work:,} sweeps, on {n.layers} layers. That is "
            f"{as_number(n.gain, 2)} in the energy per spin.",
        ),
        "scaling.residuals.work": lambda n: Words(
            "That saving grows with the work.",
            f"its factor from {n.least_work:,} to {n.work:,} sweeps.",
        ),
        "scaling.residuals.size": lambda n: Words(
            "That saving grows with the size.",
            f"its factor from {n.smallest:,} to {n.size:,} spins.",
        ),
    },
    remarks={
        "other_graphs": "The paper has 5,000 vertices of degree 100.",
        "few_instances": "There are too few instances for a 95% interval.",
        "unconstrained": "The data do not constrain a fit.",
        "one_size": "There is only one size.",
        "seldom": lambda n: (
            f"On {n.seldom} instances the lowest energy was seldom reached, and may not be the "
            "ground state's."
        ),
    },
)
