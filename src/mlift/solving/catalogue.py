"""Which methods serve which models. The first of each list anneals."""

from mlift.errors import require_choice
from mlift.problems.factors import Clauses, Inequalities, Tables
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.solving.beliefs import Beliefs
from mlift.solving.factors import FactorAnnealing, FactorQuench
from mlift.solving.focused import ClauseWeighting, SetWeighting, SpinTabu, Tabu, Walk
from mlift.solving.ising import Annealing, PooledAnnealing, Quench, Tempering
from mlift.solving.method import Method
from mlift.solving.sets import SetAnnealing, Swapping
from mlift.solving.trees import Trees

METHODS: dict[type[Graph], list[type[Method]]] = {
    Ising: [Annealing, Quench, Tempering, SpinTabu, Beliefs],
    Clauses: [FactorAnnealing, FactorQuench, ClauseWeighting, Walk],
    Inequalities: [FactorAnnealing, FactorQuench, Tabu],
    Tables: [FactorAnnealing, FactorQuench, Trees],
    Graph: [SetAnnealing, Swapping, SetWeighting],
}


def methods_for(model: Graph) -> list[type[Method]]:
    return next(methods for kind, methods in METHODS.items() if isinstance(model, kind))


def method_for(model: Graph, solver: str | None, seed: int) -> Method:
    methods = methods_for(model)
    by_name = {method.name: method for method in methods}
    if solver is not None:
        require_choice("the solver for this kind of problem", solver, by_name)
    return by_name.get(solver or "", methods[0])(model, seed)


def annealing_for(model: Graph, seed: int) -> Method:
    """The method that leads a default search at first."""
    return (PooledAnnealing if isinstance(model, Ising) else methods_for(model)[0])(model, seed)


def rivals_for(model: Graph, seed: int) -> list[Method]:
    """The methods that share a default search with annealing."""
    return [method(model, seed) for method in methods_for(model) if method.rivals_annealing(model)]
