"""Formats and objects that we recognise but do not read, each with the way to one that we do."""

import re
from typing import Any

from mlift.errors import InputError
from mlift.formats import memory
from mlift.formats.text import Text

_THROUGH_NETWORKX = "read it with networkx.{}, and pass the graph to mlift.solve or write GraphML"
_THROUGH_DIMOD = "{}, turn it into a dimod BQM, and pass that to mlift.solve"
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "a workbook or another Office file: save it as CSV",
    rb"\x28\xb5\x2f\xfd": "packed with zstd: unpack it, or use gzip, xz or bzip2",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or rar archive: unpack it",
    rb"(?s).{257}ustar[\0 ]": "a tar archive: unpack it, and name one file",
    rb"\x80[\x02-\x05]": "a pickle, which could run code: load it yourself, and pass what it holds",
    rb"MATLAB \d": "a MATLAB file: load it with scipy.io.loadmat, and pass the matrix",
    rb"\x89HDF": "an HDF5 file: load it with h5py, and pass the matrix",
    rb"PAR1\x15": "a Parquet file: load it with pandas, and save it with to_csv",
    rb"DIMOD[A-Z]{2}": "a dimod model: load it with from_file, and pass a BQM to mlift.solve",
    rb"(?s)\d+\r?\n(?=[cp]\s)[^\0]{0,99999}\bp (edge|col)[ \t\d]+\r?\n[\0-\x08\x80-\xff]": (
        "binary DIMACS: convert it with the bin2asc program of the DIMACS challenge"
    ),
}
_COMMENTS = r"(?:[ \t]*(?:[%#\\*!].*)?\n)*?[ \t]*"
_AS_CLAUSES = "encode its constraints as clauses, as PySAT can, and save it as WCNF"
_DIMACS_COMMENTS = r"(?:[ \t]*(?:c.*)?\n)*[ \t]*"
_TEXT = {
    _COMMENTS
    + r"(\*[ \t]*#variable=|(min:|soft:[ \t\d]*;\s*\[\d+\])[ \t]*[-+]?\d+[ \t]+~?x\d+[^\n]*;)": (
        "OPB: " + _THROUGH_DIMOD.format("read its objective and its constraints")
    ),
    **{
        _DIMACS_COMMENTS + rf"p[ \t]+{re.escape(word)}[ \t]+\d": f"{word}, {what}: {_AS_CLAUSES}"
        for words, what in [
            (("cnf+", "wcnf+", "knf"), "which has cardinality constraints"),
            (("xcnf", "xnf"), "which has XOR constraints"),
            (("gcnf", "inccnf", "sat"), "a variant of DIMACS CNF"),
        ]
        for word in words
    },
    _DIMACS_COMMENTS + r"p[ \t]+cnf[ \t\d]+\n" + _DIMACS_COMMENTS + r"[ae][ \t]+\d": (
        "QDIMACS, a quantified formula: use a QBF solver"
    ),
    _COMMENTS + r"\*(vertices\s+\d|network\b)": "Pajek: " + _THROUGH_NETWORKX.format("read_pajek"),
    _COMMENTS + r"(min|max)(imi[sz]e|imum)?[ \t]*(\n\s*\w*:|\n\s*[-+\[]|:|\s\w+:)": (
        "an LP file: " + _THROUGH_DIMOD.format("read it with dimod.lp.load")
    ),
    _COMMENTS + r"NAME\b.*\n(.*\n){0,3}ROWS\n": (
        "an MPS file: " + _THROUGH_DIMOD.format("save it as LP, read that with dimod.lp.load")
    ),
    _COMMENTS + r"\S+.*\n[ \t]*[LDCQ][CBMIG][NBLDCQ]\b.*\n[ \t]*(min|max)imize": (
        "QPLIB: " + _THROUGH_DIMOD.format("take its LP version, read that with dimod.lp.load")
    ),
    r"#.*\n# GMT .*\n# ": "a NetworkX adjacency list: " + _THROUGH_NETWORKX.format("read_adjlist"),
    r"\s*(<\?xml[^>]*>\s*)?<gexf": "GEXF: " + _THROUGH_NETWORKX.format("read_gexf"),
    r">>(graph|sparse)6<<": "graph6: " + _THROUGH_NETWORKX.format("read_graph6"),
    r"\s*(strict\s+)?(di)?graph\b[^\n{]*\s*\{\s*\n": "DOT: " + _THROUGH_NETWORKX.format("nx_pydot"),
    r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])': "JSON: load it, and pass a graph, matrix or dimod BQM",
}
_BY_SUFFIX = {".lp": "an LP file", ".mps": "an MPS file", ".qplib": "QPLIB"} | dict.fromkeys(
    [".opb", ".wbo"], "OPB"
)
_OBJECTS = {  # by the name of the class, or of its package
    "ConstrainedQuadraticModel": "dimod.cqm_to_bqm(model, lagrange_multiplier)[0]",
    "QuadraticModel": "a dimod BQM, with binary variables in place of any integers",
    "DiscreteQuadraticModel": "a dimod BQM with one binary variable for each case, or a UAI file",
    "SampleSet": "the model that was sampled",
    "Series": "series.to_dict(), whose keys must be tuples of variables",
    "igraph": "graph.to_networkx()",
    "rustworkx": "a NetworkX graph of graph.weighted_edge_list()",
    "pyqubo": "expression.compile().to_bqm()",
    "cpp_pyqubo": "expression.compile().to_bqm()",
    "qiskit_optimization": "a dict of the objective's terms, after QuadraticProgramToQubo",
    "pysat": "the path that formula.to_file has written",
    "_io": "the path of the file",
}
_WE_TAKE = (
    "a file's path, a NetworkX graph, a matrix, a pandas table, a dimod BQM or a dict of terms"
)
_TOULBAR2 = (".wcsp", ".cfn")
_OPENING = 20_000  # characters


def refuse_binary(name: str, data: bytes) -> None:
    for pattern, what in _BINARY.items():
        if re.match(pattern, data):
            raise InputError(f"{name}: this is {what}")


def refuse_text(text: Text) -> None:
    """The name comes first, since some of these formats start alike."""
    if text.suffix in _TOULBAR2:
        advice = "toulbar2 solves it, or write its costs c as factors exp(−c) in UAI"
        raise text.error(
            None, f"this is {text.suffix[1:].upper()}, a cost function network: {advice}"
        )
    named = (w for w in _TEXT.values() if w.startswith(_BY_SUFFIX.get(text.suffix, ())))
    opening = text.content[:_OPENING]
    matched = (w for pattern, w in _TEXT.items() if re.match(pattern, opening, re.IGNORECASE))
    if what := next(named, None) or next(matched, None):
        raise text.error(None, f"this is {what}")


def refuse_object(source: Any, kind: str) -> None:
    """Unless it may be a matrix."""
    name, package = type(source).__name__, type(source).__module__.partition(".")[0]
    is_rows = isinstance(source, list | tuple)
    if advice := _OBJECTS.get(name) or _OBJECTS.get(package):
        raise InputError(f"mlift cannot take a {name}: pass {advice}")
    if not (is_rows or hasattr(source, "__array__") or hasattr(source, "tocoo")):
        raise InputError(f"mlift cannot take an object of type {name}: pass {_WE_TAKE}")
    if not is_rows:
        return
    if not all(isinstance(row, list | tuple) or hasattr(row, "__array__") for row in source):
        parts = ", ".join(type(part).__name__ for part in source[:4])
        has_model = any(hasattr(part, "vartype") or isinstance(part, dict) for part in source[:1])
        advice = "its first item alone" if has_model else _WE_TAKE
        raise InputError(f"mlift cannot take a {name} of {parts}: pass {advice}")
    if isinstance(source, list) and source and all(isinstance(row, tuple) for row in source):
        named = any(isinstance(cell, str) for cell in source[0][:2])
        if named or memory.could_be_edges(source, kind):
            advice = f"pass {memory.AS_EDGES} for edges, or numpy.array(rows) for a matrix"
            raise InputError(f"mlift cannot take this list of tuples: {advice}")
