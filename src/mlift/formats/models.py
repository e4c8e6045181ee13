"""dimod's binary quadratic models, and the dicts that it takes.

All add their repeated terms, and an Ising energy is +Σ J s s + Σ h s.
"""

import sys
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from mlift.errors import InputError
from mlift.formats.memory import finite
from mlift.problems.notes import Notes
from mlift.problems.terms import Terms


def is_model(source: Any) -> bool:
    return _is_bqm(source) or isinstance(source, Mapping) or declared_kind(source) is not None


def _is_bqm(source: Any) -> bool:
    dimod = sys.modules.get("dimod")  # whoever holds a model has imported it
    return dimod is not None and isinstance(source, dimod.BinaryQuadraticModel)


def _is_h_and_j(source: Any) -> bool:
    """Perhaps with an offset, as from `bqm.to_ising()`."""
    return (
        isinstance(source, tuple | list)
        and len(source) in (2, 3)
        and isinstance(source[1], Mapping)
    )


def _is_q_and_offset(source: Any) -> bool:
    """As from `bqm.to_qubo()`."""
    is_pair = isinstance(source, tuple | list) and len(source) == 2
    return is_pair and isinstance(source[0], Mapping) and isinstance(source[1], Real)


def kind_of_vartype(vartype: Any) -> str | None:
    return {"SPIN": "ising", "BINARY": "qubo"}.get(str(getattr(vartype, "name", vartype)).upper())


def declared_kind(source: Any) -> str | None:
    if _is_bqm(source):
        return kind_of_vartype(source.vartype)
    return "ising" if _is_h_and_j(source) else "qubo" if _is_q_and_offset(source) else None


def check_kind(declared: str | None, kind: str) -> None:
    if declared not in (None, kind):
        raise InputError(f"its variables make this a problem of kind {declared}, not {kind}")


def model_terms(source: Any, kind: str, notes: Notes) -> Terms:
    if kind not in ("ising", "qubo"):
        raise InputError(f"a dict or a dimod model is a problem of kind ising or qubo, not {kind}")
    check_kind(declared_kind(source), kind)
    if _is_bqm(source):
        labels = list(source.variables)
        linear, (rows, columns, quadratic), offset = source.to_numpy_vectors(labels)
        loops = np.arange(len(labels)).repeat(2).reshape(-1, 2)
        pairs = np.concatenate([loops, np.column_stack([rows, columns])]).astype(np.int64)
        weights = finite(np.concatenate([linear, quadratic]))
        return Terms(labels, pairs, weights, energy_sign=1, constant=float(finite(offset)))

    if not _is_h_and_j(source):
        source = ({}, *source) if _is_q_and_offset(source) else ({}, source)
    fields, couplings = source[:2]
    offset = source[2] if len(source) > 2 else 0
    if not isinstance(offset, Real):
        raise InputError(f"the offset must be a number, not {offset!r:.40}")
    fields = fields if isinstance(fields, Mapping) else dict(enumerate(finite(fields).ravel()))
    if odd := [key for key in couplings if not isinstance(key, tuple) or len(key) != 2]:
        raise InputError(
            f"expected pairs of variables as keys, not {odd[0]!r}; fields go in (h, J)"
        )
    if kind == "ising" and any(u == v for u, v in couplings):
        notes.add("took each coupling of a spin with itself as a field")
    numbers: dict[Hashable, int] = {}
    keys = [*((label, label) for label in fields), *couplings]
    ends = [numbers.setdefault(label, len(numbers)) for key in keys for label in key]
    weights = finite([*fields.values(), *couplings.values()])
    if weights.ndim != 1:
        raise InputError("the values of a dict must be numbers")
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    return Terms(list(numbers), pairs, weights, energy_sign=1, constant=float(finite(offset)))
