"""The cavity theory, and spins beside it: the paper's Sections IV and V, with Figures 7 to 9."""

from mlift.studies.cavity.config import CavityConfig
from mlift.studies.cavity.plan import CavityPlan
from mlift.studies.study import PageSection, Study, Table

_SECTIONS = {
    "cavity": PageSection(
        "Section IV: the premises of the cavity theory",
        "The theory describes a lift with very many layers by belief propagation (BP). It assumes "
        "that the dynamics settle, and it shows that the free energy tends to that of the Bethe "
        "approximation.",
        {},
        ("quench.oscillations", "cavity.bethe_limit"),
    ),
    "synchronisation": PageSection(
        "Figure 7: when the layers synchronise",
        "The layers form B blocks, which the ring mixes. The overlap of two layers is 1 if they "
        "are equal, and 0 if they are unrelated. In BP, δ is the difference between the blocks' "
        "messages, and the contraction threshold is the width above which δ shrinks.",
        {"figure7": "Figure 7. The overlap and the lifetime of δ, against the width"},
        (
            "cavity.overlap",
            "cavity.threshold",
            "cavity.contraction",
            "cavity.momentum",
            "cavity.symmetric_wiring",
        ),
    ),
    "escape": PageSection(
        "Figure 8: escape from a metastable state",
        "The paper sketches how differences between the blocks push their mean out of a metastable "
        "state of BP, and calls that push the forcing ξ. We compute the sketch: a kick gives each "
        "block a different random displacement, and leaves their mean where it was.",
        {"figure8": "Figure 8. BP on a lift, after our first kick that ended in a lower state"},
        ("cavity.destabilises", "cavity.forcing"),
    ),
    "complexity": PageSection(
        "Figure 9: the number of metastable states",
        "The complexity Σ is the logarithm of the number of metastable states, per spin. It comes "
        "from the cavity method with one step of replica symmetry breaking.",
        {"figure9": "Figure 9. The complexity, with and without a lift"},
        ("cavity.factorized_energy", "cavity.collapse", "cavity.area"),
    ),
}

STUDY = Study(
    name="cavity",
    whose="paper",
    config=CavityConfig,
    plan=lambda config: CavityPlan(config.cavity, config.seed, config),
    parts=["cavity/overlap", "cavity/escape", "cavity/complexity", "cavity/covers"],
    figures={
        "figure7": "cavity/overlap",
        "figure8": "cavity/escape",
        "kicks": "cavity/escape",
        "figure9": "cavity/complexity",
        "fields": "cavity/complexity",
    },
    tables={
        "complexity": Table("fits/cavity/complexity", "complexity", "figure9"),
        "free_energies": Table("fits/cavity/covers", "free_energies", "free_energies"),
    },
    approximate=[
        *("predicted", "critical_width", "unmixed_rate", "annealed_rate", "*_momentum"),
        *("contraction", "mean_contraction", "first_forcing", "forcing_*", "acceleration_*"),
    ],
    sections=_SECTIONS,
)
