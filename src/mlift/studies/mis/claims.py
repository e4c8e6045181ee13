"""What the paper says of independent sets.

The paper gives neither the densities that it fits nor the wiring, so a verdict must hold in each of
the `JUDGED` windows and on both wirings.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from mlift.analysis.claims import (
    Claim,
    Verdict,
    agrees,
    all_of,
    exceeds,
    not_rejected,
    on_the_best_reading,
    over_fillings,
)
from mlift.analysis.intervals import LEAST_UNITS_TO_RESAMPLE, Estimate
from mlift.studies.judging import estimate_in, rows_with
from mlift.studies.mis.curves import JUDGED, ONWARDS
from mlift.studies.mis.fit_columns import AtDensity, ByWindow, Fitted, InWindow, Overall
from mlift.studies.mis.paper import PAPER, PAPER_GRAPHS
from mlift.studies.rows import pick

# The paper does not say how a site treats those that read it, so either wiring may be meant.
WIRINGS = {"lifted_sa": ["undirected_sa", "lifted_sa"], "lifted_pt": ["undirected_pt", "lifted_pt"]}
_SLACK = 0.0002  # with the paper's ±0.0001, this tells its three thresholds apart
_UNKNOWN = Estimate(np.nan, np.nan, np.nan)

Algorithms = dict[str, Overall]
Windows = dict[str, list[ByWindow]]  # each algorithm's judged fits, the main one first


def judge(measurements: Mapping[str, Any], fitted: Mapping[str, Fitted]) -> Iterator[Claim]:
    fits, settings = fitted["mis"], measurements["mis"]["parameters"]
    of: Algorithms = {row["algorithm"]: row for row in fits["algorithms"].to_dict("records")}
    judged = fits["windows"][fits["windows"]["window"].isin(JUDGED)]
    windows: Windows = {name: rows_with(judged, algorithm=name) for name in of}
    onwards = fits["thresholds"].query(f"window == '{ONWARDS}' and fit == 'constrained'")

    def threshold(name: str) -> Claim:
        longer = [
            Estimate(r["threshold"], r["low"], r["high"])
            for r in rows_with(onwards, algorithm=name)
        ]
        return _threshold(windows, name, longer)

    def at_full_size(claim: Claim, names: list[str]) -> Claim:
        as_published = (settings["size"], settings["degree"]) == PAPER_GRAPHS and all(
            (of[name]["layers"], of[name]["replicas"]) == PAPER[name][2:]
            for name in names
            if name in PAPER
        )
        return claim.unless_comparable(as_published, "other_setting").unless_comparable(
            of["sa"]["instances"] >= LEAST_UNITS_TO_RESAMPLE, "few_instances"
        )

    for name in ("sa", "rsa", "pt"):
        yield at_full_size(threshold(name)._replace(kind="paper"), [name])
    for name, wirings in WIRINGS.items():
        undirected, directed = each = [threshold(one) for one in wirings]
        yield at_full_size(_on_both_wirings(f"mis.{name}", each), wirings)
        yield at_full_size(directed._replace(id=f"mis.{name}.directed"), wirings[1:])
        yield at_full_size(undirected, wirings[:1])
    yield at_full_size(threshold("lifted_sa_synchronised"), ["lifted_sa_synchronised"])

    rises = [_rise(windows, "pt")]
    for name, wirings in WIRINGS.items():
        rises.append(_on_both_wirings(f"mis.{name}.rise", [_rise(windows, w) for w in wirings]))
        yield at_full_size(rises[-1], [of[name]["baseline"], *wirings])
    yield at_full_size(_ordering(rises), list(PAPER))
    yield Claim("mis.larger_graphs", _UNKNOWN, "inconclusive")
    sharing: list[InWindow] = fits["thresholds"].dropna(subset="sharing_p").to_dict("records")
    for claim in _sharing(of, windows, sharing):
        yield at_full_size(claim, [row["algorithm"] for row in sharing])
    for name in (name for name in of if name not in ("sa", "rsa", "pt")):
        claim = _saving(rows_with(fits["equal_density"], algorithm=name))
        yield at_full_size(claim, [name, of[name]["baseline"]])


def _in_each_window(
    id: str, estimates: list[Estimate], test: Callable[[Estimate], Verdict], main: ByWindow
) -> Claim:
    """The main window comes first. The others need not confirm the claim, but only allow it; and
    it differs only if none of them does. A window that does not constrain its fit would allow
    anything, and is not among them."""
    first, *others = map(test, estimates)
    allowing: list[Verdict] = ["differs" if one == "differs" else "reproduced" for one in others]
    values = [estimate.value for estimate in estimates]
    numbers = pick(main, ["algorithm", "baseline", "lowest_density", "highest_density"])
    numbers |= {"by_window": [np.min(values), np.max(values)]}
    return Claim(id, estimates[0], over_fillings(first, *allowing), numbers, "control")


def _threshold(windows: Windows, name: str, longer: list[Estimate]) -> Claim:
    """A lift's threshold above the paper's is its gain only if it is above its baseline's too."""
    (value, error, layers, _), (main, *others) = PAPER[name], windows[name]
    fits = [main, *(fit for fit in others if fit["constrained"])]
    claim = _in_each_window(
        f"mis.{name}",
        [*(estimate_in(fit, "threshold") for fit in fits), *longer],
        lambda threshold: agrees(threshold, value, error, _SLACK),
        main,
    )
    claim = claim._replace(numbers={**claim.numbers, "paper": value, "paper_error": error})
    is_lifted = layers > 1 and name != "rsa"
    has_risen = is_lifted and _rise(windows, name).verdict == "reproduced"
    claim = claim.or_gaining_more(has_risen and claim.estimate.low > value + error)
    claim = claim.unless_comparable(main["constrained"], "unconstrained")
    return claim.unless_comparable(main["spans"] or claim.verdict == "differs", "short_of_window")


def _rise(windows: Windows, name: str) -> Claim:
    mains, *others = zip(windows[name], windows[windows[name][0]["baseline"]], strict=True)
    pairs = [mains, *(pair for pair in others if all(fit["constrained"] for fit in pair))]
    rises = [estimate_in(own, "rise") for own, _ in pairs]
    claim = _in_each_window(f"mis.{name}.rise", rises, lambda rise: exceeds(rise, 0), mains[0])
    claim = claim.unless_comparable(all(fit["constrained"] for fit in mains), "one_unconstrained")
    spans = all(fit["spans"] for fit in mains)
    return claim.unless_comparable(spans or claim.verdict == "differs", "short_of_window")


def _on_both_wirings(id: str, claims: list[Claim]) -> Claim:
    """It shows the wiring that suits the claim, or else the undirected one."""
    shown = on_the_best_reading(id, *claims)
    other = next(c for c in claims if c.numbers["algorithm"] != shown.numbers["algorithm"])
    verdict = over_fillings(*(claim.verdict for claim in claims))
    return shown._replace(verdict=verdict).noting("other_wiring", other=other.estimate)


def _ordering(rises: list[Claim]) -> Claim:
    smallest = Estimate(*np.min([rise.estimate for rise in rises], axis=0))
    return Claim("mis.ordering", smallest, all_of(*(rise.verdict for rise in rises)))


def _sharing(of: Algorithms, windows: Windows, shared: list[InWindow]) -> Iterator[Claim]:
    p_value = shared[0]["sharing_p"] if shared else np.nan
    allowed = not_rejected(p_value)
    # A curve that leaves its own ν open would pass the test with any.
    are_constrained = all(windows[row["algorithm"]][0]["constrained"] for row in shared)
    yield Claim(
        "mis.shared_exponent",
        estimate_in(shared[0], "nu") if shared else _UNKNOWN,
        allowed,
        {"sharing_p": p_value},
        "control",
    ).unless_comparable(allowed == "differs" or are_constrained, "exponents_unconstrained")
    rises = [estimate_in(of[name], "shared_rise") for name in WIRINGS["lifted_pt"]]
    verdict = over_fillings(*(exceeds(rise, 0) for rise in rises))
    claim = Claim("mis.ordering.shared", rises[0], verdict, kind="control")
    claim = claim.noting("other_wiring", other=rises[1])
    yield claim.unless_comparable(allowed != "differs", "sharing_rejected")


def _saving(levels: list[AtDensity]) -> Claim:
    """At the highest of the common levels that both sides reach within their runs."""
    reached = [row for row in levels if np.isfinite(row["saving_in_updates"])]
    row = max(reached or levels, key=lambda row: row["density"])
    updates, reads = estimate_in(row, "saving_in_updates"), estimate_in(row, "saving_in_reads")
    return Claim(
        f"mis.{row['algorithm']}.cost",
        updates,
        all_of(exceeds(updates, 1), exceeds(reads, 1)),
        pick(row, ["algorithm", "density"]) | {"saving_in_reads": reads},
        "control",
    )
