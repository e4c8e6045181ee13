"""The paper in its own order. The page of a run and the manual's results both follow it."""

from mlift.studies.registry import STUDIES
from mlift.studies.study import PageSection

SECTIONS = {
    **{name: section for study in STUDIES.values() for name, section in study.sections.items()},
    "controls": PageSection(
        "Our variants and controls",
        "These figures test the paper's under other readings, or more strictly.",
        {
            "wirings": "Other ways to wire a lift, and to draw its permutations",
            "schedules": "The cost of annealing on other schedules",
            "windows": "How the thresholds depend on the densities that are fitted",
            "variants": "The work that a density costs, on every wiring and number of layers",
            "kicks": "Where BP ends after a kick, with and without a lift",
            "fields": "The complexity with real-valued fields, and on the printed ring",
        },
    ),
    "benchmark": PageSection(
        "Benchmark",
        "These timings were taken on this machine.",
        {"quality": "Quality against time", "benchmark": "Speed"},
    ),
}
_OURS = {"reproduced": "holds", "differs": "not found", "inconclusive": "open"}
# What each verdict is called, by the kind of claim. Only the paper's can be reproduced.
VERDICTS = {
    "paper": {verdict: verdict for verdict in _OURS},
    "control": _OURS,
    "beyond": _OURS,
    "check": _OURS | {"differs": "fails"},
}
READINGS = {"printed": "the paper's text", "authors": "the authors' code", "ours": "our choice"}
