"""Problems given as NumPy arrays, SciPy sparse matrices or pandas tables."""

from collections.abc import Hashable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import edges
from mlift.problems.graph import MAX_VERTICES, refuse_rounding
from mlift.problems.notes import Notes
from mlift.problems.terms import Terms


def matrix_terms(matrix: Any, kind: str, notes: Notes) -> Terms:
    """A QUBO is xᵀQx. For other kinds, an edge is in one triangle, or the same in both."""
    sparse = hasattr(matrix, "tocoo")
    array: Any = matrix.tocoo(copy=True) if sparse else finite(matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise InputError(f"a matrix must be square, not of shape {array.shape}")
    if array.shape[0] > MAX_VERTICES:
        raise InputError(f"{array.shape[0]:,} rows are more than the limit of {MAX_VERTICES:,}")
    labels: Sequence[Hashable] = range(array.shape[0])
    if hasattr(matrix, "columns"):  # a pandas table
        labels, rows = list(matrix.columns), list(matrix.index)
        if len(set(labels)) < len(labels) or rows not in (labels, list(range(len(labels)))):
            raise InputError("a table's rows and columns must have the same, distinct labels")
    if sparse:
        array.sum_duplicates()
        array.eliminate_zeros()
    places = (array.row, array.col) if sparse else np.nonzero(array)
    weights = finite(array.data) if sparse else array[places]
    terms = Terms(
        labels,
        np.column_stack(places).astype(np.int64),
        weights,
        qubo_formula="x'Qx",
        is_matrix=True,
    )
    return terms if kind == "qubo" else edges.merged(terms, kind, notes, refuse_conflict)


def refuse_conflict(terms: Terms, earlier: int, later: int) -> NoReturn:
    first, second = terms.weights[[earlier, later]].tolist()
    name = edges.edge_name(terms.labels, terms.pairs[earlier])
    raise InputError(f"{name} has weight {first!r} one way and {second!r} the other")


def finite(values: Any) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        array = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"expected a file, a graph or a matrix of real weights: {error}") from None
    if not np.isfinite(array).all():
        raise InputError("weights must be finite numbers")
    refuse_rounding(values, array)
    return array
