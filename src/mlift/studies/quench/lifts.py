"""The lifts of the quench study: every width for the scan, and the chosen ones for the report."""

import itertools
from collections.abc import Iterator
from typing import Any

from mlift.lifting import mixing
from mlift.lifting.lift import Lift, draw_lift
from mlift.seeds import derive_seed
from mlift.studies.ensembles import Ensembles
from mlift.studies.quench.points import POINT_KEYS, rows_of
from mlift.studies.rows import Row, pick
from mlift.studies.steps import Settings

_VARIANT = ["wiring", "sampler"]


def draw(
    settings: Settings, ensembles: Ensembles, scan: dict[str, Any] | None
) -> Iterator[tuple[Row, Lift]]:
    for point in settings["points"]:
        widths, marks = point["widths"], {}
        if scan:
            # The ground energies only shift the residual, so the choice does not need them.
            energies = rows_of(scan["table"], point).groupby("width")["energy"].mean()
            inner = energies.iloc[1:-1] if len(energies) > 2 else energies
            marks = {"best": energies.idxmin(), "best_inner": inner.idxmin()}
            widths = widths if point["report_all_widths"] else [marks["best"]]
        problems = ensembles[point["ensemble"]][: settings.get("instances")]
        for width in widths:
            log_q = mixing.ring(point["layers"], width, point["drift"], point["block_size"])
            for instance, lift in itertools.product(range(len(problems)), range(settings["lifts"])):
                row = pick(point, POINT_KEYS) | {"width": width, "instance": instance, "lift": lift}
                seed = derive_seed(settings["seed"], "quench", settings["phase"], row)
                drawn = draw_lift(problems[instance], log_q, seed, **pick(point, _VARIANT))
                yield row | {"seed": seed} | {k: width == w for k, w in marks.items()}, drawn
