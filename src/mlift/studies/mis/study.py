"""Maximum independent sets, and each algorithm's threshold: the paper's Figure 5."""

from mlift.studies.mis.config import MisConfig
from mlift.studies.mis.plan import MisPlan
from mlift.studies.study import PageSection, Study, Table

_SECTIONS = {
    "mis": PageSection(
        "Figure 5: independent sets",
        "No two vertices of an independent set are joined. An algorithm's threshold is the "
        "highest density of such sets that it reaches in polynomial time. We extrapolate it from "
        "runs of growing length on random regular graphs. The range of densities in a fit is its "
        "window. The algorithms are annealing (μSA), annealing of replicas that attract "
        "each other (μRSA) and parallel tempering (μPT), all in the chemical potential μ. On a "
        "directed lift a site only avoids the sites that it reads. On an undirected lift every "
        "link binds both ends.",
        {"figure5": "Figure 5. The length of run that reaches a density, and where it diverges"},
        ("mis.",),
    ),
}

STUDY = Study(
    name="mis",
    whose="paper",
    config=MisConfig,
    plan=lambda config: MisPlan(config.mis, config.seed, config),
    parts=["mis"],
    figures=dict.fromkeys(["figure5", "windows", "variants"], "mis"),
    tables={name: Table("fits/mis", name, "figure5") for name in ("thresholds", "equal_density")},
    sections=_SECTIONS,
)
