"""Operations to target, the cost of reaching a ground state: the paper's Figure 4 and Table I."""

from mlift.studies.ott.config import OttConfig
from mlift.studies.ott.plan import OttPlan
from mlift.studies.study import PageSection, Study, Table

_SECTIONS = {
    "ott": PageSection(
        "Figure 4 and Table I: the cost of a ground state",
        "The cost, which the paper calls operations to target (OTT), counts the couplings that "
        "are read in all layers until a ground state is found with 99% probability. A speed-up is "
        "the cost with no lift over that with the best one. The three families are 3-regular "
        "graphs, the Sherrington–Kirkpatrick (SK) model on the complete graph, and square "
        "lattices of tiles with a planted ground state. Costs are pooled: they are taken at the "
        "instances' mean chance of success.",
        {"figure4": "Figure 4. The cost against the number of layers and the size"},
        ("ott.",),
    ),
}

STUDY = Study(
    name="ott",
    whose="paper",
    config=OttConfig,
    plan=lambda config: OttPlan(config.ott, config.seed, config),
    parts=["ott"],
    figures={"figure4": "ott", "schedules": "ott"},
    tables={
        **{
            name: Table("fits/ott", name, "figure4")
            for name in ("speed_ups", "readouts", "readings", "cost_ratios", "slopes")
        },
        "ground_states_ott": Table("measurements/ott", "ground_states", "ground_states"),
    },
    typeset={"table1": "ott"},
    sections=_SECTIONS,
)
