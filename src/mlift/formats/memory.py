"""Problems given as NumPy arrays or SciPy sparse matrices."""

import contextlib
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import edges
from mlift.problems.graph import MAX_VERTICES, refuse_rounding
from mlift.problems.notes import Notes
from mlift.problems.terms import GRAPH_KINDS, Terms

AS_EDGES = 'pandas.DataFrame(rows, columns=["source", "target", "weight"])'


def matrix_terms(matrix: Any, kind: str, notes: Notes) -> Terms:
    """A QUBO is xᵀQx. For other kinds, an edge is in one triangle, or the same in both."""
    sparse = hasattr(matrix, "tocoo")
    array: Any = matrix.tocoo(copy=True) if sparse else finite(matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        is_list = array.ndim == 2 and array.shape[1] in (2, 3)
        advice = f". For a list of edges, pass {AS_EDGES}" * is_list
        raise InputError(f"a matrix must be square, not of shape {array.shape}{advice}")
    if array.shape[0] > MAX_VERTICES:
        raise InputError(f"{array.shape[0]:,} rows are more than the limit of {MAX_VERTICES:,}")
    if sparse:
        array.sum_duplicates()
        array.eliminate_zeros()
    places = (array.row, array.col) if sparse else np.nonzero(array)
    weights = finite(array.data) if sparse else array[places]
    terms = Terms(
        range(array.shape[0]),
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


def could_be_edges(rows: list, kind: str) -> bool:
    """Whether two or three rows of as many numbers fit a list of edges, and also a matrix."""
    with contextlib.suppress(InputError):
        if (values := finite(rows)).shape in [(2, 2), (3, 3)]:
            ends = values[:, :2]
            # As a list, the rows of a graph's matrix have the vertex 0 just on the diagonal.
            is_graph = kind in GRAPH_KINDS and not values.diagonal().any()
            is_symmetric = np.array_equal(values, values.T)
            return bool(((ends >= 0) & (ends % 1 == 0)).all()) and not (is_graph and is_symmetric)
    return False


def finite(values: Any) -> NDArray[np.float64]:
    try:
        if np.iscomplexobj(values):
            raise InputError("weights must be real numbers, but these are complex")
        array = np.asarray(values, dtype=np.float64)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(_fault_in(values)) from None
    if not np.isfinite(array).all():
        raise InputError("weights must be finite numbers")
    refuse_rounding(values, array)
    return array


def _fault_in(values: Any) -> str:
    try:
        cells: Any = np.array(values, object, ndmin=1).ravel()
    except (TypeError, ValueError):  # it has no shape at all
        cells = []
    for cell in cells:
        if isinstance(cell, list | tuple | np.ndarray):
            break
        if not isinstance(cell, Real) or not -1e308 < cell < 1e308:  # type: ignore[operator]
            return f"weights must be finite real numbers, not {cell!r:.40}"
    return "weights must be numbers, in rows of the same length"
