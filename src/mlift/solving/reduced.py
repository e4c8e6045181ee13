"""The model that a search works on, and how its states and energies stand for the user's."""

from typing import Any

from mlift.problems.factors import Clauses, Inequalities, Monomials, Tables
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.reducing.reduction import Reduction
from mlift.reducing.rules import reductions, solved_as_equations, step_cost
from mlift.solving.budget import Budget

_SHARE_OF_TIME, _LEEWAY, _LEAST_STEPS = 1 / 4, 5e7, 7
_KINDS = {
    Ising: "spins",
    Clauses: "clauses",
    Inequalities: "colouring",
    Tables: "tables",
    Monomials: "polynomial",
}
_TEMPERATURES = ("beta_range", "chemical_potential_range", "layers_agree_at", "layers_part_at")


class Reduced:
    def __init__(self, original: Graph) -> None:
        self._original, self.reduction, self._offset = original, Reduction(original), 0.0

    @property
    def model(self) -> Any:
        return self.reduction.model

    def shrink(self, budget: Budget) -> None:
        """If this is interrupted, what it has done so far stands."""
        reserved = (1 - _SHARE_OF_TIME) * budget.remaining / budget.slowness - _LEEWAY

        def may_try(cost: float) -> bool:
            """The first steps are worth their cost only if there is time for more."""
            budget.charge("reducing", step_cost(self.model) / 2)
            more = _LEAST_STEPS * step_cost(self.model) * (self.model is self._original)
            return budget.has_time_for(reserved + max(cost, more))

        for self.reduction in reductions(self.reduction, may_try=may_try):  # noqa: B020
            pass
        self.reduction = solved_as_equations(self.reduction, may_try)
        if self.model is not self._original:
            blank = self.model.blank()
            whole = self._original.energy(self.reduction.restore(blank))
            self._offset = float(whole - self.reduction.scale * self.model.energy(blank))
        budget.charge("reducing", 0)

    def original_energy(self, energy: float) -> float:
        return self._offset + self.reduction.scale * energy

    def own_energy(self, original: float) -> float:
        slack = 0 if self.model is self._original else self._original.resolution
        return (original + slack - self._offset) / self.reduction.scale

    def in_original_units(self, settings: dict[str, Any]) -> dict[str, Any]:
        def scaled(beta: Any) -> Any:
            if isinstance(beta, list):
                return list(map(scaled, beta))
            return beta and beta / self.reduction.scale

        return settings | {key: scaled(settings[key]) for key in _TEMPERATURES if key in settings}

    def summary(self) -> dict[str, Any] | None:
        if self.model is self._original:
            return None
        return {"variables": self.model.size, "kind": _KINDS.get(type(self.model), "set")}
