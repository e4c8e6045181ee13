"""The cavity theory of the lift. docs/cavity.md shows it at work."""

from typing import TYPE_CHECKING

from mlift.exports import on_first_use

if TYPE_CHECKING:
    from mlift.cavity.factorized import factorized_curve
    from mlift.cavity.population import population_dynamics
    from mlift.cavity.propagation import MixedBP
    from mlift.cavity.stability import Linearisation
    from mlift.lifting.mixing import ring_matrix as ring

__all__ = ["Linearisation", "MixedBP", "factorized_curve", "population_dynamics", "ring"]

__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "Linearisation": "cavity.stability.Linearisation",
        "MixedBP": "cavity.propagation.MixedBP",
        "factorized_curve": "cavity.factorized.factorized_curve",
        "population_dynamics": "cavity.population.population_dynamics",
        "ring": "lifting.mixing.ring_matrix",
    },
)
