"""The cavity theory of the lift. docs/cavity.md shows it at work.

`MixedBP` and `Linearisation` work on one instance. `population_dynamics` and `factorized_curve`
describe the ensemble of ±1 spin glasses on random regular graphs.
"""

from typing import TYPE_CHECKING

from mlift.exports import on_first_use

if TYPE_CHECKING:
    from mlift.cavity.factorized import Thermodynamics, factorized_curve
    from mlift.cavity.population import PopulationResult, population_dynamics
    from mlift.cavity.propagation import FixedPoint, MixedBP
    from mlift.cavity.stability import Linearisation, Modes
    from mlift.lifting.mixing import ring_matrix as ring

__all__ = [
    "FixedPoint",
    "Linearisation",
    "MixedBP",
    "Modes",
    "PopulationResult",
    "Thermodynamics",
    "factorized_curve",
    "population_dynamics",
    "ring",
]

__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "FixedPoint": "cavity.propagation:FixedPoint",
        "Linearisation": "cavity.stability:Linearisation",
        "MixedBP": "cavity.propagation:MixedBP",
        "Modes": "cavity.stability:Modes",
        "PopulationResult": "cavity.population:PopulationResult",
        "Thermodynamics": "cavity.factorized:Thermodynamics",
        "factorized_curve": "cavity.factorized:factorized_curve",
        "population_dynamics": "cavity.population:population_dynamics",
        "ring": "lifting.mixing:ring_matrix",
    },
)
