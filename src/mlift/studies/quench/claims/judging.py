"""All claims of the quench study, in the paper's order.

The directed wiring is that of the authors' code, and the composed one that of their appendix. The
only drift that the text names is the config's `quench.drift`.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from mlift.analysis.claims import Claim
from mlift.studies.quench.claims import laws, settling, widths
from mlift.studies.quench.columns import Point
from mlift.studies.quench.fit_columns import AllSizes, OneSize
from mlift.studies.quench.measurements import Measurements

PAPER_SIZE, PAPER_DEGREE, PAPER_DRIFT = 50, 3, 1.5


def judge(measurements: Mapping[str, Any], fits: Mapping[str, Any]) -> Iterator[Claim]:
    yield from of_one_size(measurements["quench/one_size"], fits["quench/one_size"])
    yield from of_all_sizes(measurements["quench/all_sizes"], fits["quench/all_sizes"])


def of_one_size(measured: Any, fits: OneSize) -> Iterator[Claim]:
    settings, data = measured["parameters"], Measurements.of(measured)
    lines: dict[float, list[Point]] = {one["drift"]: one["points"] for one in settings["by_drift"]}
    drift, degree, cap = settings["drift"], settings["degree"], settings["max_sweeps"]
    size = lines[drift][0]["size"]
    profiled = {
        other: next(point for point in points if point["layers"] == settings["profile_layers"])
        for other, points in lines.items()
    }
    composed = next(point for point in settings["wirings"] if point["wiring"] == "composed")
    fitted = fits["power_laws"][fits["power_laws"]["drift"] == drift].to_dict("records")
    claims = [
        *widths.optimal_width(data, profiled, drift, composed),
        *widths.decoupling(data, profiled[0], profiled[drift], settings["unlifted"]),
        widths.wide_limit(data, profiled[0], profiled[drift]),
        laws.exponent(fitted),
        laws.power_law("quench.power_law", fitted),
        settling.drift_lowers_residual(fits["drift"], lines[drift][-1]),
        settling.drift_saves_time(data, lines[0], lines[drift], cap),
        *settling.oscillations(data, lines[drift], composed, cap),
    ]
    as_published = (size, degree, drift) == (PAPER_SIZE, PAPER_DEGREE, PAPER_DRIFT)
    for claim in claims:
        yield claim.unless_comparable(
            as_published, "other_setting", size=size, degree=degree, main_drift=drift
        )


def of_all_sizes(measured: Any, fits: AllSizes) -> Iterator[Claim]:
    degree, table = measured["parameters"]["degree"], fits["power_laws"]
    for points in measured["parameters"]["by_size"]:
        size, block_size = points[0]["size"], points[0]["block_size"]
        fitted = table[table["size"] == size].to_dict("records")
        as_published = size in laws.PAPER_KS_P and (degree, block_size) == (PAPER_DEGREE, 2)
        for claim in (laws.at_one_size(fitted), laws.resampled(fitted)):
            yield claim.unless_comparable(as_published, "other_sizes")
