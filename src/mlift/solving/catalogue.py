"""Which methods serve which models. The first of each list is the default."""

from mlift.errors import require_choice
from mlift.problems.factors import FactorGraph
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.solving.beliefs import Beliefs
from mlift.solving.factors import FactorAnnealing, FactorQuench
from mlift.solving.ising import Annealing, Quench, Tempering
from mlift.solving.method import Method
from mlift.solving.sets import SetAnnealing

METHODS: dict[type[Graph], list[type[Method]]] = {
    Ising: [Annealing, Quench, Tempering, Beliefs],
    FactorGraph: [FactorAnnealing, FactorQuench],
    Graph: [SetAnnealing],
}


def method_for(model: Graph, solver: str | None, seed: int) -> Method:
    methods = next(methods for kind, methods in METHODS.items() if isinstance(model, kind))
    by_name = {method.name: method for method in methods}
    if solver is not None:
        require_choice("the solver for this kind of problem", solver, by_name)
    return by_name.get(solver or "", methods[0])(model, seed)
