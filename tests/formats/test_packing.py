import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pytest
from scipy import sparse

import mlift
from mlift.formats import packing

FORMULA = b"2 1 0\n3 -1 0\n"  # only the name tells that this is WCNF


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def saved(save, *arguments, **options):
    save(data := io.BytesIO(), *arguments, **options)
    return data.getvalue()


PACKERS = {
    "f.wcnf.gz": gzip.compress,
    "f.wcnf.xz": lzma.compress,
    "f.WCNF.bz2": bz2.compress,
    "f.zip": lambda data: zipped({"in/": b"", "in/f.wcnf": data, "__MACOSX/._f": b"x"}),
    "g.zip": lambda data: zipped({"f.wcnf.gz": gzip.compress(data)}),
}


@pytest.mark.parametrize("name", PACKERS)
def test_packed_files_read_as_plain_ones_within_the_limit(name, read, monkeypatch):
    assert read(name, PACKERS[name](FORMULA), "sat").model.data.tolist() == [2, 3]
    with pytest.raises(mlift.InputError, match="damaged, cut short"):
        read(name, PACKERS[name](FORMULA)[:-9], "sat")
    monkeypatch.setattr(packing, "MAX_BYTES", 1000)
    assert len(read(name, PACKERS[name](FORMULA * 70), "sat").model.data) == 140
    with pytest.raises(mlift.InputError, match="limit of 1,000 bytes"):
        read(name, PACKERS[name](FORMULA * 80), "sat")


WILD = {"format": "csr", "shape": (2, 2), "data": [1.0], "indices": [10**9], "indptr": [0, 1, 1]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"a": b"1", "b": b"2"}), "holds 2 files"),
        (zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""}), "workbook"),
        (saved(np.save, np.array([[None]])), "pickled objects"),
        (saved(np.savez, format=np.array([None]), shape=[1, 1]), "pickled objects"),
        (saved(np.save, np.ones((9, 9)))[:-8], "cut short"),
        (saved(np.save, np.ones((5, 3))), "must be square"),
        (saved(np.savez, J=np.eye(2), h=np.ones(2)), "several arrays"),
        (saved(np.savez, **WILD), "damaged"),
        (saved(sparse.save_npz, sparse.coo_array((10**9, 10**9))), "more than the limit"),
    ],
    ids=range(9),
)
def test_archives_and_arrays_that_hold_no_problem_are_refused(content, message, read):
    with pytest.raises(mlift.InputError, match=f"data: .*{message}"):
        read("data", content)
