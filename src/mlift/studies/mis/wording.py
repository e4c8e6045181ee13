"""The sentences of the independent-set study's claims. In each, `n` has the claim's numbers."""

from collections.abc import Callable
from typing import Any

from mlift.artifacts.tables import as_interval
from mlift.studies.wording import Wording, Words

_NAMES = {
    "sa": "annealing",
    "rsa": "replicated annealing",
    "pt": "tempering",
    "lifted_sa": "annealing on five directed layers",
    "lifted_sa_synchronised": "annealing on five directed layers that synchronise first",
    "lifted_sa_m3": "annealing on three directed layers",
    "lifted_pt": "tempering on three directed layers",
    "lifted_pt_m2": "tempering on two directed layers",
    "undirected_sa": "annealing on five undirected layers",
    "undirected_pt": "tempering on three undirected layers",
}


def _fitted(n: Any) -> str:
    return (
        f"fitted from density {n.lowest_density:.4f} to {n.highest_density:.4f}. Our "
        f"windows give {n.by_window[0]:.4f} to {n.by_window[1]:.4f}."
    )


def _threshold(says: str) -> Callable[[Any], Words]:
    return lambda n: Words(
        f"The threshold density of {says or _NAMES[n.algorithm]} is {n.paper} ± {n.paper_error}.",
        f"that of {_NAMES[n.algorithm]}, {_fitted(n)}" if says else f"the threshold, {_fitted(n)}",
        str(n.paper),
    )


WORDING = Wording(
    claims={
        "mis.ordering": lambda _: Words(
            "Tempering has a higher threshold than annealing, and the lift raises both.",
            "the smallest of those three differences, each on the better wiring.",
            "> 0",
        ),
        "mis.larger_graphs": lambda _: Words(
            "These thresholds agree with those of Angelini and Ricci-Tersenghi on 50,000 vertices.",
            "nothing. The paper does not quote their values, and we ran no graph of that size.",
            "a footnote",
        ),
        "mis.shared_exponent": lambda n: Words(
            "One exponent ν fits all curves but those of five layers.",
            f"that ν; the test of sharing gives p = {n.sharing_p:.2g}.",
            "not given",
        ),
        "mis.ordering.shared": lambda _: Words(
            "With that one ν, the lift raises the threshold of tempering.",
            "the rise on three undirected layers.",
            "> 0",
        ),
        "mis.*.rise": lambda n: Words(
            f"The lift raises the threshold of {_NAMES[n.baseline]}.",
            f"the threshold of {_NAMES[n.algorithm]}, less that with no lift, {_fitted(n)}",
            "> 0",
        ),
        "mis.*.cost": lambda n: Words(
            f"{_NAMES[n.algorithm].capitalize()} reaches a density more cheaply than on one layer.",
            f"the factor saved in updates at density {n.density:g}, with no fit. In edges read it "
            f"is {as_interval(*n.saving_in_reads)}.",
            "> 1",
        ),
        "mis.lifted_sa": _threshold("annealing on five layers"),
        "mis.lifted_pt": _threshold("tempering on three layers"),
        "mis.*": _threshold(""),
    },
    remarks={
        "other_setting": "The paper has other sizes, layers or replicas.",
        "few_instances": "There are too few instances for a 95% interval.",
        "other_wiring": lambda n: f"The other wiring gives {as_interval(*n.other)}.",
        "short_of_window": "The runs do not pass through all of those densities.",
        "unconstrained": "The data do not constrain the fit.",
        "one_unconstrained": "The data do not constrain a fit.",
        "exponents_unconstrained": "But the data do not constrain each curve's own ν.",
        "sharing_rejected": "But the test does not allow one ν.",
    },
)
