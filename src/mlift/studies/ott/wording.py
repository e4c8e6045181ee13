"""The sentences of the OTT study's claims. In each, `n` has the claim's numbers."""

import math
from typing import Any

from mlift.artifacts.tables import as_number
from mlift.studies.wording import Wording, Words

_FAMILIES = {"rrg": "3-regular graphs", "sk": "the SK model", "tile": "planted tiles"}
_SOLVERS = {
    "quench": "a quench",
    "sa": "annealing",
    "sa_cold": "annealing with both ends of its schedule tuned",
    "sa_authors": "annealing with the schedule of the authors' code",
}
_READOUTS = {"quenched": "closing quench", "last": "last state", "seen": "best state seen"}


def _cost(n: Any) -> Words:
    return Words(
        f"On {_FAMILIES[n.family]}, {_SOLVERS[n.solver]} with no lift costs {as_number(n.paper)} "
        "operations.",
        f"our cost over that, which should be within a factor {n.bound} of 1.",
        "1",
    )


def _lifted_cost(n: Any) -> Words:
    return Words(
        f"On {_FAMILIES[n.family]}, {_SOLVERS[n.solver]} on the best lift costs "
        f"{as_number(n.paper)} operations.",
        f"our cost on {n.layers} layers over that, which should be within a factor {n.bound} of 1.",
        "1",
    )


def _best_layers(n: Any) -> Words:
    return Words(
        f"On {_FAMILIES[n.family]}, {_SOLVERS[n.solver]} is cheapest on {n.paper} layers.",
        f"the cost there over that on {n.rival}, the best other number. It should be below "
        f"{n.bound}.",
        "≤ 1",
    )


def _slope(n: Any) -> Words:
    return Words(
        f"On {_FAMILIES[n.family]}, the cost of {_SOLVERS[n.solver]} grows more slowly with the "
        "size on the best lift.",
        f"the change in the slope of ln(cost) against N, from {as_number(n.unlifted, 2)} to "
        f"{as_number(n.lifted, 2)}, between N = {n.smallest} and {n.largest}.",
        "not given",
    )


def _speed_up(n: Any) -> Words:
    return Words(
        f"On {_FAMILIES[n.family]}, the lift lowers the cost of {_SOLVERS[n.solver]}.",
        f"the speed-up on {n.layers} layers at N = {n.size}, which should pass {n.bound:.3g}.",
        "not given" if math.isnan(n.paper) else str(n.paper),
    )


def _other_scores(n: Any) -> str:
    def brief(value: float, low: float, high: float) -> str:
        if not math.isnan(value):
            return as_number(value, 2)
        return f"over {as_number(low, 2)}" if low > 0 else "too few ground states to tell"

    each = (
        f"scoring the {_READOUTS[name]} gives {brief(*estimate)}"
        for name, estimate in zip(n.readouts, n.by_readout, strict=True)
    )
    return f"Each run ends with a short quench. Without it, {', and '.join(each)}."


WORDING = Wording(
    claims={
        "ott.best_layers": lambda n: Words(
            "The best number of layers grows with the size.",
            "its factor from the smallest size to the largest, as the geometric mean over "
            f"{n.cases} pairs of problem and solver.",
            "> 1",
        ),
        "ott.finite_optimum": lambda n: Words(
            "For every problem and solver, the cost has its minimum at a finite number of layers.",
            "the cost at our largest M over that at the best M, for the flattest curve. It "
            f"clearly passes 1 in {n.rising} of {n.cases} cases.",
            "> 1",
        ),
        "ott.*.*.cost": _cost,
        "ott.*.*.lifted_cost": _lifted_cost,
        "ott.*.*.best_layers": _best_layers,
        "ott.*.*.slope": _slope,
        "ott.*.*": _speed_up,
    },
    remarks={
        "few_successes": "Too few runs reached the ground state to give that number.",
        "other_scores": _other_scores,
        "authors_schedule": "The schedule is that of the authors' code.",
        "few_schedules": "Our lifts did not run on every schedule that may be meant.",
        "never_lifted": "The scan prefers no lift at every size.",
        "other_schedules": "It does not fail on every schedule that may be meant.",
        "more_layers": "The authors may not have tried so many layers.",
        "not_run": "We did not run the paper's number of layers.",
        "may_rise_later": "The cost may rise beyond our layers, so this test cannot fail.",
        "other_size": lambda n: f"The paper has N = {n.paper_size}.",
        "smaller_sizes": "The paper has larger sizes.",
    },
)
