"""A mixing kernel in a file."""

import numpy as np
from numpy.typing import NDArray

from mlift.errors import InputError
from mlift.formats import arrays, packing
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
            matrix = read_entries(decode(path, file))[2]
        mixing.from_matrix(matrix)
    except InputError as error:
        raise InputError(
            str(error) if str(error).startswith(path) else f"{path}: {error}"
        ) from None
    return np.asarray(matrix, np.float64)
