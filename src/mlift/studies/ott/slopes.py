"""How fast the cost grows with the size, with no lift and with the best number of layers."""

from collections.abc import Iterator

import numpy as np

from mlift.analysis.scaling import LAWS, fit_law, slope_difference
from mlift.studies.ott.estimates import Comparison
from mlift.studies.ott.fit_columns import Slopes
from mlift.studies.rows import joined, named_interval


def slopes_of(by_size: dict[int, Comparison]) -> Iterator[Slopes]:
    """Where the scan prefers no lift, the best is M = 1. A lift that was forced on the small sizes
    would cost more there, and so seem to grow more slowly."""
    sizes, cases = list(by_size), by_size.values()
    best = [
        case.counts[int(np.nan_to_num(case.overall["optimal_layers"], nan=1))] for case in cases
    ]
    for law in LAWS:
        unlifted, lifted = (
            fit_law(law, sizes, one) for one in ([c.counts[1] for c in cases], best)
        )
        yield joined(
            {"law": law, "smallest": sizes[0], "largest": sizes[-1], "sizes": len(sizes)},
            named_interval("unlifted", unlifted.slope),
            named_interval("lifted", lifted.slope),
            named_interval("change", slope_difference(unlifted, lifted)),
            {"unlifted_p": unlifted.p_value, "lifted_p": lifted.p_value},
        )
