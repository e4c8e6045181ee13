"""The errors that users are meant to read."""

import math
from collections.abc import Collection
from numbers import Integral, Real


class InputError(ValueError):
    """A file, setting or argument that cannot be used. The message names the cause.

    Examples:
        >>> mlift.lift(nx.cycle_graph(4), layers=0)
        Traceback (most recent call last):
        mlift.errors.InputError: layers must be a whole number of at least 1, not 0
    """


def require_count(name: str, value: object, minimum: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} must be a whole number of at least {minimum}, not {value!r}")


def require_seed(seed: int) -> None:
    require_count("seed", seed, minimum=0)
    if seed >= 2**63:
        raise InputError(f"seed must be below 2**63, not {seed}")


def require_finite(name: str, value: object, positive: bool = False) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    if positive and float(value) <= 0:
        raise InputError(f"{name} must be greater than 0, not {value!r}")


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
