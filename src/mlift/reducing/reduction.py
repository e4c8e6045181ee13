"""A smaller model that stands for a larger one."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Undo = Callable[[NDArray], NDArray]


class Reduction(NamedTuple):
    """A state of `model` restores to one whose energy is `scale` times its own, plus a constant."""

    model: Any
    undos: tuple[Undo, ...] = ()
    scale: float = 1.0
    presumes_feasible: bool = False  # it keeps the optimum only if that breaks no hard constraint

    def restore(self, state: NDArray) -> NDArray:
        for undo in reversed(self.undos):
            state = undo(state)
        return state

    def then(self, later: "Reduction") -> "Reduction":
        undos, scale = self.undos + later.undos, self.scale * later.scale
        return Reduction(
            later.model, undos, scale, self.presumes_feasible or later.presumes_feasible
        )


def filled_in(values: NDArray, kept: NDArray[np.bool_]) -> Undo:
    """The way back from a model over the kept variables. The others have `values`."""

    def undo(state: NDArray) -> NDArray:
        whole = values.copy()
        whole[kept] = state
        return whole

    return undo
