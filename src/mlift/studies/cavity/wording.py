"""The sentences of the cavity study's claims. In each, `n` has the claim's numbers."""

from collections.abc import Callable
from typing import Any

from mlift.studies.wording import Wording, Words

Sentences = Callable[[Any], Words]


def _mean_miss(says: str) -> Sentences:
    return lambda n: Words(
        says,
        "the distance between theory and spins, averaged over the widths, at the worst B "
        f"({n.blocks}). It should be below {n.bound}.",
        "0",
    )


def _half_way(says: str, over: str, bound: str = "within 25% of 1", paper: str = "1") -> Sentences:
    def words(n: Any) -> Words:
        each = ", ".join(f"{r:.2f} at B = {b}" for r, b in zip(n.ratios, n.blocks, strict=True))
        return Words(
            says,
            f"the width at which the spins' overlap has risen half way, over {over}, at the worst "
            f"B. It should be {bound}, and is {each}.",
            paper,
        )

    return words


def _at_the_paramagnet(setting: str) -> Sentences:
    return lambda n: Words(
        "Drift speeds up synchronisation at the paramagnetic state of "
        f"{setting.format(n.damping)}.",
        f"the decay rate of δ with a drift of {n.drift:g} over that without, which should pass "
        f"{n.bound}.",
        "> 1",
    )


def _area(where: str) -> Sentences:
    return lambda n: Words(
        f"The area under the complexity curve falls as blocks are added{where}.",
        f"the area at B = {n.blocks[-1]} over that at B = 1; no step may raise it. At B = "
        f"{', '.join(map(str, n.blocks))} the areas are as "
        f"{', '.join(f'{area:.2f}' for area in n.areas)}.",
        "< 1",
    )


WORDING = Wording(
    claims={
        "cavity.bethe_limit": lambda n: Words(
            "The free energy of a lift tends to the Bethe free energy as 1/M.",
            f"the exponent of their distance, from exact sums over M = {n.fewest_layers} to "
            f"{n.most_layers}, which should be within {n.margin} of −1. The largest misfit of that "
            f"law is at most {n.misfit[2]:.0%}, and should be below {n.most_misfit:.0%}.",
            "-1",
        ),
        "cavity.overlap.values": _mean_miss(
            "Cavity theory gives the overlap between the layers of spins."
        ),
        "cavity.overlap.largest_miss": lambda n: Words(
            "Cavity theory gives that overlap at every single width.",
            f"the spins' overlap less the theory's where they differ most, at B = {n.blocks} and "
            f"width {n.width:g}. It should be within {n.bound} of 0.",
            "0",
        ),
        "cavity.overlap.absolute": _mean_miss(
            "Cavity theory gives the absolute overlap between blocks, which the caption defines."
        ),
        "cavity.overlap": _half_way(
            "Cavity theory gives the width at which spins synchronise.", "the same for the theory"
        ),
        "cavity.threshold": _half_way(
            "Passing the contraction threshold is enough for spins to synchronise.",
            "that threshold",
            "below 1.25",
            "≤ 1",
        ),
        "cavity.threshold.sharp": _half_way(
            "Spins synchronise no sooner than at the contraction threshold.", "that threshold"
        ),
        "cavity.threshold.mean_gain": _half_way(
            "Spins synchronise at the threshold whose gain is not reweighted.", "that threshold"
        ),
        "cavity.contraction": lambda _: Words(
            "Blocks synchronise beyond the width where ρ(WK)·σ₂(Q) = 1.",
            "the width where δ stops growing, over the predicted one. ρ(WK) is the factor by which "
            "a step of BP can stretch δ, and σ₂(Q) that by which the mixing shrinks it.",
            "1",
        ),
        "cavity.symmetric_wiring": lambda n: Words(
            "A symmetric wiring does not shrink the differences δ between layers.",
            "the factor on ‖δ‖ per step of BP on such a lift, over that with no mixing, which "
            f"should pass {n.bound}. Annealed mixing by the same ring gives {n.annealed:.2f}.",
            "1",
        ),
        "cavity.momentum_accelerates": lambda n: Words(
            "Drift acts as momentum, and speeds up the synchronisation of the blocks.",
            f"the decay rate of δ with drift over that without, in the median of {n.states} stable "
            f"states of a glass, at the best of three dampings ({n.damping}). It should pass "
            f"{n.bound} at each. With no damping, as in the appendix, there can be no gain.",
            "> 1",
        ),
        "cavity.momentum": lambda _: Words(
            "Under drift a joint mode obeys a heavy-ball recurrence with momentum |νφ|².",
            "the momentum fitted to steps of BP on a ring, over the predicted one. ν and φ are "
            "eigenvalues of the linearised BP and of the mixing.",
            "1",
        ),
        "cavity.momentum_accelerates.undamped": _at_the_paramagnet("a glass, with no damping"),
        "cavity.momentum_accelerates.damped": _at_the_paramagnet("a glass, with damping {}"),
        "cavity.momentum_accelerates.ferromagnet": _at_the_paramagnet(
            "a ferromagnet, with damping {}"
        ),
        "cavity.forcing": lambda n: Words(
            "A ring pushes the mean of the blocks harder than uniform mixing does.",
            "the forcing ‖ξ‖, summed while a small δ decays, for a ring over uniform mixing. This "
            f"is the median of {n.states} stable states, for the best of two rings and two shapes "
            f"of δ. It should pass {n.bound}.",
            "> 1",
        ),
        "cavity.forcing.equal_spread": lambda _: Words(
            "A ring pushes harder than uniform mixing even at equal δ.",
            "the median ratio of their forcings in the first step.",
            "> 1",
        ),
        "cavity.destabilises": lambda n: Words(
            "A finite fluctuation between the layers can carry BP out of a metastable state, and "
            "into a lower one.",
            f"the share of such kicks that end lower, in {n.states} metastable states, which "
            f"should pass {n.bound}.",
            "> 0",
        ),
        "cavity.destabilises.unlifted": lambda n: Words(
            "It is the lift that lets BP escape, where plain BP stays trapped.",
            "the lift's share of kicks that end lower, less that of plain BP after a kick of the "
            f"same size. It should pass {n.bound}.",
            "> 0",
        ),
        "cavity.destabilises.linear": lambda n: Words(
            "A lift can make a stable state of BP linearly unstable.",
            f"the share of {n.states} stable states in which a small difference between blocks "
            f"grows, which should pass {n.bound}.",
            "not given",
        ),
        "cavity.factorized_energy": lambda n: Words(
            "With one block, population dynamics gives the factorised ground-state energy.",
            f"Φ at y = {n.y:g}.",
            str(n.paper),
        ),
        "cavity.collapse": lambda n: Words(
            "The complexity is lower on a lift than in the factorised solution.",
            f"the largest Σ at B = {n.blocks} over that at B = 1.",
            "< 1",
        ),
        "cavity.collapse_needs_blocks": lambda _: Words(
            "It is the mixing of several blocks that lowers the complexity.",
            "the share of the fall in complexity that needs several blocks. We compare with one "
            "block whose cavity fields do not start as integers.",
            "> 0.5",
        ),
        "cavity.area": _area(""),
        "cavity.area.printed": _area(" on the printed ring"),
        "cavity.area.each_step": lambda n: Words(
            "The area falls at every step in B.",
            f"the area at B = {n.blocks} over that at B = {n.previous_blocks}, which is the "
            f"smallest fall. It should be below {n.bound}.",
            "< 1",
        ),
    },
    remarks={
        "other_block_size": lambda n: f"The paper has L = {n.paper_block_size}.",
        "no_decay": "But δ does not decay at this width.",
        "no_scatter": "No two states ended differently, which leaves no interval.",
        "other_y": "Φ has its maximum at y = 0.417.",
        "unsynchronised": "The blocks are not synchronised at that peak.",
        "lacks_two_blocks": "The two rings differ most at B = 2.",
        "other_ring": "The paper has B = 10, width 0.8 and drift 1.5.",
    },
)
