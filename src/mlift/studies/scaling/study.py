"""Whether a lift changes how the cost grows, or only its prefactor."""

from mlift.studies.scaling.config import ScalingConfig
from mlift.studies.scaling.plan import ScalingPlan
from mlift.studies.study import PageSection, Study, Table

_SECTIONS = {
    "scaling": PageSection(
        "Does the lift change how the cost grows?",
        "These statements are ours. A lift that only saves a fixed factor has a speed-up that "
        "stays level as the problem gets harder. A higher threshold for independent sets needs a "
        "speed-up that grows without bound.",
        {
            "scaling": "The speed-up on independent sets, against the density and the size",
            "scaling_spins": "The cost of a ground state with tuned annealing, against the size",
            "scaling_residuals": "The energy that tuned annealing leaves at equal work",
        },
        ("scaling.",),
    ),
}

STUDY = Study(
    name="scaling",
    whose="ours",
    config=ScalingConfig,
    plan=ScalingPlan,
    parts=["scaling/sets", "scaling/spins", "scaling/residuals"],
    figures={
        "scaling": "scaling/sets",
        "scaling_spins": "scaling/spins",
        "scaling_residuals": "scaling/residuals",
    },
    tables={
        "scaling_growth": Table("fits/scaling/sets", "growth", "scaling"),
        "scaling_slopes": Table("fits/scaling/spins", "slopes", "scaling_spins"),
    },
    sections=_SECTIONS,
)
