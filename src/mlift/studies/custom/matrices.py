"""A mixing kernel in a file."""

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import arrays, numbers, packing
from mlift.formats.matrix import read_entries
from mlift.formats.text import decode
from mlift.lifting import mixing


def read_kernel(path: str) -> NDArray[np.float64]:
    """A square table of numbers, as text or as NumPy's or SciPy's file."""
    file = packing.unpack(path, packing.read_bytes(path))
    try:
        if arrays.is_array(file):
            matrix = arrays.load_matrix(file.data)
            matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
        else:
            names, _, matrix = read_entries(decode(path, file))
            _refuse_entries_as_names([str(name) for name in names])
        mixing.from_matrix(matrix)
    except InputError as error:
        raise InputError(
            str(error) if str(error).startswith(path) else f"{path}: {error}"
        ) from None
    return np.asarray(matrix, np.float64)


def _refuse_entries_as_names(names: list[str]) -> None:
    """A fault in the corner cell would else turn the first row and column into names."""
    counted = [[str(first + place) for place in range(len(names))] for first in (0, 1)]
    if names not in counted and any(map(numbers.looks_numeric, names)):
        raise InputError("the first cell is no number, but the rest of its row is")
