"""No bytes make a reader crash, and the ways in which people save a file change nothing."""

import codecs
import contextlib
import gzip
import re

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import SAMPLES, WRITTEN_BY_PROGRAMS

from mlift import InputError
from mlift.formats.reading import FORMATS, KINDS, from_bytes
from mlift.problems.posing import Posing

ENCODINGS = {
    "utf-8": lambda text: text.encode(),
    "marked utf-8": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "marked big-endian utf-16": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "unmarked utf-16": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
}
FRAGMENTS = [
    *(b"0", b"1", b"2", b"7", b"-1", b"1.5", b"1e999", b"1e-320", b"9" * 30, b"nan"),
    *(b"h", b"e", b"c", b"p"),
    *(b" ", b"\n", b"\r", b"\t", b",", b";", b'"', b"#", b"%", b"\0", b"\xff", "²٣é\x85".encode()),
]  # fmt: skip


def content_of(name, data, options, format=None, encoding=None):
    kind, maximize, colors = (
        options["problem"],
        options.get("maximize", False),
        options.get("colors", 2),
    )
    problem = from_bytes(name, data, Posing(kind, maximize, colors), format, encoding)
    return [problem.labels, problem.offset, problem.scale, problem.model.arrays()]


@settings(max_examples=1500)
@given(
    data=st.binary(max_size=60) | st.lists(st.sampled_from(FRAGMENTS), max_size=30).map(b"".join),
    name=st.sampled_from(["f", "f.csv", "f.graph", "f.wcnf"]),
    kind=st.sampled_from(KINDS),
    format=st.sampled_from([None, *FORMATS]),
    chooses=st.booleans(),
)
def test_any_bytes_give_a_problem_or_our_own_error(data, name, kind, format, chooses):
    kind = FORMATS[format].kinds[0] if format else kind
    try:
        content_of(name, data, {"problem": kind}, format if chooses else None)
    except InputError as error:
        message = str(error)
    else:
        return
    assert message.startswith(name)
    assert message.isprintable()


@settings(max_examples=2500)
@given(
    sample=st.sampled_from(SAMPLES),
    edits=st.lists(
        st.tuples(st.integers(0, 99), st.integers(0, 4), st.sampled_from([b"", *FRAGMENTS])),
        max_size=3,
    ),
    length=st.none() | st.integers(0, 99),
    detected=st.booleans(),
)
def test_damaged_files_give_a_problem_or_our_own_error(sample, edits, length, detected):
    data = sample.text.encode()
    for position, removed, inserted in edits:
        start = position * len(data) // 100
        data = data[:start] + inserted + data[start + removed :]
    with contextlib.suppress(InputError):
        labels, offset, *_ = content_of(
            sample.name, data[:length], sample.options, None if detected else sample.format
        )
        assert len(set(labels)) == len(labels)
        assert np.isfinite(offset)


def as_people_save(sample, separator, quoted, decimal_commas, title, blank_rows, upper):
    if sample.format in WRITTEN_BY_PROGRAMS:
        return sample.text.splitlines()
    names = sample.format in ("edges", "matrix")
    lines = []
    for line in sample.text.splitlines():
        if line and not re.match(r"[#%c] |%", line):
            cells = re.split("[,\t]" if names else r"\s+", line)
            if decimal_commas and (separator in ";\t" or (quoted and separator == ",")):
                cells = [re.sub(r"^(-?\d)\.", r"\1,", cell) for cell in cells]
            line = (";" if names and separator == " " else separator).join(
                f'"{c}"' if quoted else c for c in cells
            )
        lines.append(line.upper() if upper and not names else line)
    if title:
        lines.insert(0, "Measurements" if sample.format not in ("wcnf", "mtx") else "% Größen")
    if blank_rows and sample.name != "m.graph":  # there, an empty line is a vertex
        lines = [part for line in lines for part in (line, separator * 2 if names else "")]
    return lines


@settings(max_examples=1000)
@given(
    sample=st.sampled_from(SAMPLES),
    layout=st.tuples(st.sampled_from(" \t,;"), *[st.booleans()] * 5),
    ending=st.sampled_from(["\n", "\r\n", "\r", " \n"]),
    closed=st.booleans(),
    encoding=st.sampled_from(list(ENCODINGS)),
    packed=st.booleans(),
)
def test_saved_variants_agree_with_the_clean_file(sample, layout, ending, closed, encoding, packed):
    layout = (
        (";", *layout[1:]) if layout[0] == " " and sample.format in ("edges", "matrix") else layout
    )
    data = ENCODINGS[encoding](ending.join(as_people_save(sample, *layout)) + ending * closed)
    name, data = (f"{sample.name}.gz", gzip.compress(data)) if packed else (sample.name, data)
    told = "cp1252" if encoding == "windows-1252" and not sample.text.isascii() else None
    variant = content_of(name, data, sample.options, encoding=told)
    np.testing.assert_equal(variant, content_of(sample.name, sample.text.encode(), sample.options))
