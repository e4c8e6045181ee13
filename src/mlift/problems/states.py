"""From a solution in the user's own values to a state of the model."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.problems.notes import listed
from mlift.problems.problem import Problem


def state_from(problem: Problem, solution: Any, what: str) -> NDArray:
    """`solution` has a value for each variable, by its label or in the order of the labels.

    `what` names it in a refusal.
    """
    return checked(problem, solution, what)[1]


def checked(problem: Problem, solution: Any, what: str) -> tuple[NDArray, NDArray]:
    """Its values in the order of the labels, and its state."""
    try:
        return (values := _in_order(problem, solution)), problem.state(values)
    except InputError as error:
        raise InputError(f"{what} {error}") from None


def starting_state(problem: Problem, initial: Any) -> NDArray:
    """The same, with a warning if the model cannot hold just that state."""
    values, state = checked(problem, initial, "initial")
    if len(changed := np.flatnonzero(problem.values(state) != values)):
        names = listed("variable", [problem.labels[place] for place in changed.tolist()])
        warnings.warn(
            f"the runs start with another value for the {names}: mlift leaves out vertices and "
            "colours that no best solution needs",
            stacklevel=4,
        )
    return state


def _in_order(problem: Problem, solution: Any) -> NDArray[np.int64]:
    labels = problem.labels
    if hasattr(solution, "to_dict"):  # a pandas Series, whose index has the labels
        solution = solution.to_dict()
    if isinstance(solution, Mapping):
        if missing := [label for label in labels if label not in solution]:
            raise InputError(f"has no value for the {listed('variable', missing)}")
        known = set(labels)
        if unknown := [label for label in solution if label not in known]:
            raise InputError(f"names the {listed('variable', unknown)}, which the problem lacks")
        solution = [solution[label] for label in labels]
    try:
        values = np.asarray(solution.tolist() if isinstance(solution, np.ndarray) else solution)
    except ValueError:  # rows of different lengths
        values = np.array(None)
    if values.shape != (len(labels),):
        given = f"of shape {values.shape}" if values.ndim else f"a {type(solution).__name__}"
        raise InputError(f"needs {len(labels):,} values in a dict or a list, but is {given}")
    if values.dtype.kind not in "biuf" or not (abs(values * 1.0) < 2**31).all() or any(values % 1):
        raise InputError("must hold whole numbers")
    return values.astype(np.int64)
