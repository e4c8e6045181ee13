"""A method that shares the default search with annealing, and makes one run at a time."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from mlift.lifting.lift import Lift, unlifted
from mlift.solving.method import Method


class Rival(Method):
    candidates = ()
    batch_runs = 1
    rule_type: Callable[[Lift], Any]
    _lift: Lift | None = None

    @classmethod
    def rivals_annealing(cls, model: Any) -> bool:
        return True

    def _wire(self, lift: Lift) -> None:
        self._lift = lift
        vars(self).pop("rule", None)

    @cached_property
    def rule(self) -> Any:
        """Its tables are made only if the method gets a turn."""
        return self.rule_type(self._lift or unlifted(self.model))
