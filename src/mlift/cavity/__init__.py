"""The cavity theory of the lift. docs/cavity.md shows it at work."""

from mlift.cavity.factorized import factorized_curve
from mlift.cavity.population import population_dynamics
from mlift.cavity.propagation import MixedBP
from mlift.cavity.stability import Linearisation
from mlift.lifting.mixing import ring_matrix as ring

__all__ = ["Linearisation", "MixedBP", "factorized_curve", "population_dynamics", "ring"]
