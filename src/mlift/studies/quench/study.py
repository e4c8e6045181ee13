"""Quenches on lifts of 3-regular glasses: the paper's Figures 1 to 3."""

from mlift.studies.quench.config import QuenchConfig
from mlift.studies.quench.plan import QuenchPlan
from mlift.studies.study import PageSection, Study, Table

_SECTIONS = {
    "lift": PageSection(
        "Figure 1: the lift",
        "The layers of a lift sit on a ring. Each spin keeps its neighbours, but reads each of "
        "them, that is, takes its field from it, in another layer. The drift is how many places "
        "further round the ring that layer is on average, and the width is the spread.",
        {"figure1": "Figure 1. Three small lifts"},
    ),
    "quench": PageSection(
        "Figure 2: quenches",
        "A quench is descent at zero temperature from random spins. The residual energy is what it "
        "leaves above the ground state, per spin. The instances have couplings ±1 on random "
        "3-regular graphs, in which every spin has three neighbours.",
        {"figure2": "Figure 2. Quenches against the number of layers M, the width and the drift"},
        (
            *("quench.optimal_width", "quench.decoupling", "quench.wide_limit"),
            *("quench.exponent", "quench.power_law", "quench.drift"),
        ),
    ),
    "power_law": PageSection(
        "Figure 3: the power law on larger graphs",
        "Here the ring's places are blocks of two layers. The paper fits a power of M to the "
        "residual energy, and reports that a Kolmogorov–Smirnov (KS) test does not reject it.",
        {"figure3": "Figure 3. The residual energy against the number of layers, at several sizes"},
        ("quench.scaling",),
    ),
}

STUDY = Study(
    name="quench",
    whose="paper",
    config=QuenchConfig,
    plan=lambda config: QuenchPlan(config.quench, config.seed, config),
    parts=["quench/schematic", "quench/one_size", "quench/all_sizes"],
    figures={
        "figure1": "quench/schematic",
        "figure2": "quench/one_size",
        "figure3": "quench/all_sizes",
        "wirings": "quench/one_size",
    },
    tables={
        "drift": Table("fits/quench/one_size", "drift", "figure2"),
        "ground_states_quench": Table(
            "measurements/quench/all_sizes", "ground_states", "ground_states"
        ),
    },
    sections=_SECTIONS,
)
