"""NumPy's .npy and .npz, and SciPy's sparse .npz. Nothing is ever unpickled."""

import io
import math
import zipfile
from typing import Any

import numpy as np

from mlift.errors import InputError
from mlift.formats.packing import Unpacked


def is_array(file: Unpacked) -> bool:
    return file.data.startswith((b"\x93NUMPY", b"PK\x03\x04"))


def load_matrix(data: bytes) -> Any:
    try:
        return _array(data) if data.startswith(b"\x93NUMPY") else _sparse(data)
    except InputError:
        raise
    except Exception as error:  # the loaders raise a dozen kinds
        raise InputError(f"the array is damaged or cut short ({error!a})") from None


def _array(data: bytes) -> Any:
    """The header is checked first, as NumPy would allocate whatever it promises."""
    file, headers = io.BytesIO(data), np.lib.format
    is_short = headers.read_magic(file) == (1, 0)
    read_header = headers.read_array_header_1_0 if is_short else headers.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError("it holds pickled objects, which could run code: save plain numbers")
    if math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        raise InputError(f"the file is cut short: its header promises an array of shape {shape}")
    return np.load(io.BytesIO(data), allow_pickle=False)


def _sparse(data: bytes) -> Any:
    from scipy.sparse import load_npz  # slow to import

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name.removesuffix(".npy") for name in archive.namelist()]
        if "format" not in names:
            listed = ", ".join(map(ascii, names[:5]))
            raise InputError(f"it holds several arrays ({listed}): save one with numpy.save")
        for name in archive.namelist():
            _array(archive.read(name))
    matrix = load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):  # SciPy's compiled code trusts the indices
        matrix.check_format(full_check=True)
    return matrix
