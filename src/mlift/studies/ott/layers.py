"""How the pooled cost depends on the number of layers, and how the best number grows."""

from collections.abc import Iterator

import numpy as np

from mlift.analysis import ott
from mlift.studies.ott.estimates import Comparison
from mlift.studies.ott.fit_columns import AgainstLayers, Growth
from mlift.studies.ott.paper import PAPER
from mlift.studies.rows import joined, named_interval

Cases = dict[tuple[str, str], dict[int, Comparison]]  # by family and solver, and then by size


def against_layers(case: Comparison, paper_layers: int) -> Iterator[AgainstLayers]:
    best, unknown = case.counts[case.overall["best_layers"]], (np.nan, 0.0, np.inf)
    papers = case.counts.get(paper_layers)
    for layers, own in case.counts.items():
        yield joined(
            {"layers": layers},
            named_interval("over_best", ott.pooled_speed_up(own, best, case.seed)),
            named_interval(
                "papers_over_this",
                ott.pooled_speed_up(papers, own, case.seed) if papers else unknown,
            ),
        )


def growth_of(cases: Cases) -> Growth:
    """Each of the paper's cases counts once, between the extreme sizes that give it a best M."""
    logs = []
    for name in sorted(PAPER.keys() & cases.keys()):
        each = (ott.resampled_best(case.counts, case.seed) for case in cases[name].values())
        known = [best for best in each if np.isfinite(best).all()]
        if len(known) > 1:
            logs.append(np.log(known[-1] / known[0]))
    factors = np.exp(np.mean(logs, axis=0)) if logs else np.full(2, np.nan)
    interval = factors[0], *np.quantile(factors[1:], [0.025, 0.975])
    return joined({"cases": len(logs)}, named_interval("factor", interval))
