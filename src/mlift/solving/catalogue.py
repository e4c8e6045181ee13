"""Which methods serve which models."""

from mlift.errors import require_choice
from mlift.problems.factors import Clauses, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.solving.beliefs import BeliefPropagation
from mlift.solving.factors import FactorAnnealing, FactorQuench, Products
from mlift.solving.focused import ClauseWeighting, SetWeighting, SpinTabu, Tabu, Walk
from mlift.solving.ising import Annealing, PooledAnnealing, Quench, Tempering
from mlift.solving.method import Method
from mlift.solving.sets import SetAnnealing, Swapping
from mlift.solving.trees import Trees

Catalogue = dict[type[Graph], list[type[Method]]]
# What `solver` can name. The first of each list is taken if it names none.
METHODS: Catalogue = {
    Ising: [Annealing, Quench, Tempering, SpinTabu, BeliefPropagation],
    Clauses: [FactorAnnealing, FactorQuench, ClauseWeighting, Walk, BeliefPropagation],
    Inequalities: [FactorAnnealing, FactorQuench, Tabu, BeliefPropagation],
    Tables: [FactorAnnealing, FactorQuench, Trees, BeliefPropagation],
    Monomials: [FactorAnnealing, FactorQuench, BeliefPropagation],
    Graph: [SetAnnealing, Swapping, SetWeighting, BeliefPropagation],
}
# What a default search tries. The first of each list leads at the start, and does the reheating.
PORTFOLIOS: Catalogue = {
    Ising: [PooledAnnealing, Products, SpinTabu, BeliefPropagation],
    Clauses: [FactorAnnealing, ClauseWeighting, Walk, BeliefPropagation],
    Inequalities: [FactorAnnealing, Tabu, BeliefPropagation],
    Tables: [FactorAnnealing, Trees, BeliefPropagation],
    Monomials: [FactorAnnealing, BeliefPropagation],
    Graph: [Swapping, SetWeighting, SetAnnealing, BeliefPropagation],
}


def methods_for(model: Graph, catalogue: Catalogue = METHODS) -> list[type[Method]]:
    return next(methods for kind, methods in catalogue.items() if isinstance(model, kind))


def method_named(model: Graph, solver: str | None) -> type[Method]:
    by_name = {method.name: method for method in methods_for(model)}
    solver = next(iter(by_name)) if solver is None else solver
    require_choice("the solver for this kind of problem", solver, by_name)
    return by_name[solver]


def method_for(model: Graph, solver: str | None, seed: int) -> Method:
    return method_named(model, solver)(model, seed)


def portfolio_for(model: Graph) -> list[tuple[type[Method], float]]:
    """The methods that suit a model, each with its first share."""
    return [(one, s) for one in methods_for(model, PORTFOLIOS) if (s := one.first_share(model))]
