"""Questions that the paper does not ask: hidden solutions, where layers agree, stable states."""

from mlift.studies.beyond.config import BeyondConfig
from mlift.studies.beyond.plan import BeyondPlan
from mlift.studies.study import PageSection, Study

_PARTS = ["planted", "phases", "landscape"]

_SECTIONS = {
    "beyond": PageSection(
        "Beyond the paper",
        "These statements are ours, and the paper does not make them.",
        {
            "planted": "The cost of finding a hidden solution",
            "phases": "Where the layers agree, on cooling and on heating",
            "landscape": "The stable states of small lifts",
        },
        ("planted.", "phases.", "landscape."),
    ),
}

STUDY = Study(
    name="beyond",
    whose="ours",
    config=BeyondConfig,
    plan=lambda config: BeyondPlan(config.beyond, config.seed, config),
    parts=[f"beyond/{part}" for part in _PARTS],
    figures={part: f"beyond/{part}" for part in _PARTS},
    approximate=["theory"],
    own_instances=True,
    sections=_SECTIONS,
)
