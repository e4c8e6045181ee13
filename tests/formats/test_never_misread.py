"""A file or an object is read as its writer meant it, or else refused."""

import itertools
import random

import dimod
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mlift
from mlift.formats.reading import from_bytes
from mlift.problems.posing import Posing

TITLES = ["name: run 7", "My instance", "Instance 12", "seed = 3", "N 6", "G14 6 9", "Run 7 of 12"]
TITLES += ["Made on 2024-05-01", "spin glass, L=4", "glass number 2", "Couplings"]
COMMENTS = ["# a remark", "# lattice constant: 5.43", "% part 2", "# 6 9", "#seed 7", "#part two 2"]
WORDS = ["ash", "birch", "cedar", "elm", "fir", "oak", "pine"]


def rows_of(terms, first=1):
    return [[i + first, j + first, w] for (i, j), w in terms.items()]


def counted(size, terms, first=1, pad=()):
    return [[size, len(terms), *pad], *rows_of(terms, first)], range(first, first + size)


def named(names, header=()):
    def write(size, terms):
        rows = [[names[i], names[j], w] for (i, j), w in terms.items()]
        return [*header, *rows], names[:size]

    return write


def bare(write):
    def without_weights(size, terms):
        rows, labels = write(size, terms)
        return [row[:2] for row in rows], labels

    return without_weights


def square(size, terms, names=None):
    matrix = np.zeros((size, size), object)
    for (i, j), weight in terms.items():
        matrix[i, j] = matrix[j, i] = weight
    return [*([names[:size]] if names else []), *matrix.tolist()], (names or range(size))[:size]


def neighbours(size, terms):
    lists = [[j + 1 if i == v else i + 1 for i, j in terms if v in (i, j)] for v in range(size)]
    return [[size, len(terms)], *lists], range(1, size + 1)


def keyed(size, terms):
    return [[f'"{key}"', w] for key, w in terms.items()], range(size)


# What each writes, and what a weight w on the pair (i, j) adds to the objective of each kind.
EDGES = {"maxcut": 1, "ising": -1, "qubo": 1}
LAYOUTS = {
    "rudy": (counted, {"maxcut": 1, "ising": -1, "qubo": 2}),
    "rudy with a third count": (lambda *a: counted(*a, pad=[0]), {"maxcut": 1, "qubo": 2}),
    "rudy with no weights": (bare(counted), {"maxcut": None}),
    "qubist": (lambda *a: counted(*a, first=0), {"ising": 1, "qubo": 1}),
    "edges from 0": (named(range(7)), EDGES),
    "edges from 1": (named(range(1, 8)), EDGES),
    "edges with no weights": (bare(named(range(1, 8))), {"maxcut": None}),
    "edges between words": (named(WORDS), EDGES),
    "edges between tags": (named([f"v{n}" for n in range(7)]), EDGES),
    "edges under titles": (named(range(1, 8), [["source", "target", "weight"]]), EDGES),
    "coo": (named(range(7)), {"ising": 1, "qubo": 1}),
    "matrix": (square, {"maxcut": 1, "ising": -1, "qubo": 2}),
    "matrix under names": (lambda *a: square(*a, WORDS), {"maxcut": 1, "ising": -1, "qubo": 2}),
    "metis": (neighbours, {"maxcut": None}),
    "dict": (keyed, {"ising": 1, "qubo": 1}),
}


def random_terms(rng, kind):
    """No variable is left out, since a list could not show it."""
    size = rng.randint(2, 7)
    pairs = [pair for pair in itertools.combinations(range(size), 2) if rng.random() < 0.4]
    for lone in set(range(size)).difference(*pairs):
        pairs.append(tuple(sorted([lone, rng.choice([v for v in range(size) if v != lone])])))
    pairs += [(v, v) for v in range(size) if kind != "maxcut" and rng.random() < 0.3]
    pairs = [pair[:: rng.choice([1, -1])] for pair in rng.sample(sorted({*pairs}), len({*pairs}))]
    weights = rng.choice([[1], [1, 2, 3, 4, 5], [-1, 1], [-1.5, 0.25, 2]])
    return size, {pair: rng.choice(weights) for pair in pairs}


def objective(kind, factor, terms, x):
    if kind == "maxcut":
        return sum((w if factor else 1) for (i, j), w in terms.items() if x[i] != x[j])
    linear = factor if kind == "ising" else 1
    return sum(w * x[i] * (linear if i == j else factor * x[j]) for (i, j), w in terms.items())


def as_text(rng, rows):
    separator = rng.choice("  \t,;")
    lines = [separator.join(map(str, row)) for row in rows]
    if rng.random() < 0.3:
        lines.insert(rng.randint(0, len(lines)), rng.choice(COMMENTS))
    if rng.random() < 0.4:
        lines.insert(0, rng.choice(TITLES))
    return "f.csv" if separator in ",;" else "f.txt", "\n".join(lines) + "\n"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_file_is_read_rightly_or_refused(layout):
    (write, factors), read, trials = LAYOUTS[layout], 0, 150
    for seed in range(trials):
        rng = random.Random(seed)
        kind = rng.choice(list(factors))
        size, terms = random_terms(rng, kind)
        rows, labels = write(size, terms)
        name, text = as_text(rng, rows)
        try:
            problem = from_bytes(name, text.encode(), Posing(kind), None, None)
        except mlift.InputError:
            continue
        read += 1
        assert set(problem.labels) == set(labels), (kind, text)
        for _ in range(8):
            x = [rng.choice([0, 1] if kind == "qubo" else [-1, 1]) for _ in range(size)]
            found = problem.objective(np.array([x[labels.index(one)] for one in problem.labels]))
            assert found == objective(kind, factors[kind], terms, x), (kind, text)
    # Without its suffix, a Qubist file always has a second reading.
    assert read > trials / 4 or layout == "qubist"


@pytest.mark.parametrize(
    ("name", "content", "kind", "options", "message"),
    [
        ("g", "4 3 2\n3 2 2\n2 1 1\n1 4 5\n", "maxcut", {}, "--format edges .* --format rudy"),
        ("g", "4 2\n0 1 1\n1 2 1\n", "ising", {}, "--format rudy .* --format qubist"),
        ("g", "4 2\n1 1 1\n1 2 1\n", "qubo", {}, "--format biqmac .* --format qubist"),
        ("g", "0 1 2\n1 0 2\n0 0 -1\n2 2 1\n", "qubo", {}, "--format edges .* --format coo"),
        ("g", "0 1 2\n1 0 3\n0 0 -1\n2 2 1\n", "ising", {}, "--format edges .* --format coo"),
        ("g", "trial no 4\n1 2 1\n2 3 1\n", "ising", {"format": "edges"}, "line 1: .* a title"),
        ("g", "trial no 4\nx y 1\ny z 1\n", "maxcut", {}, "line 1: .* a title"),
        ("g", "1 2 1\n2 3 1\n3 4 1\nsum is 3\n", "maxcut", {}, "line 4: .* a remark"),
        ("g.csv", "x1*x2,3\nx2*x3,1\nx1,4\n", "qubo", {}, "could be weights or vertices"),
        ("g", "e 1 2\ne 2 3\ne 3 4\ne 4 1\n", "mis", {}, "add the line 'p edge"),
        ("g", "{(0, 1): 2,\n (1, 2): 3,\n", "qubo", {}, "cut short"),
        ("g.coo", "# offset=1\n# offset=2\n0 1 1\n", "qubo", {}, "line 2: line 1 gave another"),
    ],
)
def test_a_second_reading_is_named(name, content, kind, options, message, read):
    with pytest.raises(mlift.InputError, match=message):
        read(name, content, kind, **options)


@pytest.mark.parametrize(
    ("name", "content", "lowest", "note"),
    [
        ("q.coo", "# spring constant = 4\n0 0 -1\n", -1, "line 1 as a remark"),
        ("q.coo", "# offset 2 was dropped\n0 0 -1\n", -1, "line 1 as a remark"),
        ("q.coo", "# scale=1 offset=3\n0 0 -1\n", 2, "added the offset in line 1"),
        ("q.coo", "# vartype=BINARY, scale=2,offset=3\n0 0 -1\n", 2, "ignored the scale"),
        ("q.coo", "# QUBO offset: 3\n0 0 -1\n", 2, "added the offset in line 1"),
        ("q.coo", f"# offset=2 run={'size=10_' * 20} (made)\n0 0 -1\n", -1, "line 1 as a remark"),
        ("q.coo", "# energy offset: 2\n0 0 -1\n", 1, "added the offset in line 1"),
        ("q.qubo", "c scale : 3\np qubo 0 1 1 0\n0 0 -1\n", -1, "ignored the scale in line 1"),
        ("q.qubo", "2 2\n2 2 -1\n1 2 -3\n", -7, ""),
        ("q.csv", "key;value\n(0, 0);-1,5\n(0, 1);-1\n", -2.5, "skipped line 1"),
        ("q.csv", pd.Series({(0, 0): -1.5, (0, 1): -1, (1, 2): 4, (2, 2): 1}).to_csv(), -2.5, ""),
    ],
)
def test_what_a_qubo_file_says_beside_its_terms(name, content, lowest, note, read):
    result = mlift.solve(read(name, content, "qubo"), seed=0)
    assert result.objective == lowest
    assert note in " ".join(result.notes)


@pytest.mark.parametrize("rows", [2, 3, 4])
def test_a_table_under_known_titles_is_a_list_of_edges(rows):
    table = pd.DataFrame({"row": [0, 1, 0, 2], "col": [0, 1, 1, 2], "bias": [-1, -2, 9, 1]})
    assert mlift.solve(table[:rows], "qubo", seed=0).objective == (-3 if rows == 2 else -2)


CQM = dimod.CQM.from_bqm(dimod.BQM({"a": 1}, {}, 0, "BINARY"))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (CQM, r"a ConstrainedQuadraticModel: pass dimod.cqm_to_bqm"),
        (dimod.cqm_to_bqm(CQM, 1), "a tuple of BinaryQuadraticModel, .*: pass its first item"),
        (dimod.Integer("n") + 1, "a QuadraticModel: pass a dimod BQM"),
        (pd.Series({(0, 1): 1}), r"a Series: pass series.to_dict"),
        (pd.DataFrame({"p": [0, 1, 0], "q": [0, 1, 1], "r": [-1, -2, 5]}), "a matrix or a list"),
        (pd.DataFrame({"u": [0, None], "v": [1, 2]}), "row 1 of the table lacks a vertex"),
        ([(0, 0, -1), (1, 1, -2), (0, 1, 5)], "this list of tuples: pass pandas"),
        ([("a", "b", 1.5)], "this list of tuples: pass pandas"),
        ([[0, 1, 2]] * 4, "For a list of edges, pass pandas"),
        ([[0, 1], [1]], "in rows of the same length"),
        ([["a", 1], [1, 0]], "real numbers, not 'a'"),
        ({(0, 1): "heavy"}, "real numbers, not 'heavy'"),
        ({(0, 1)}, "an object of type set"),
        (iter([]), "an object of type list_iterator"),
    ],
)
def test_an_object_is_refused_by_its_name_with_what_to_pass(source, message):
    with pytest.raises(mlift.InputError, match=message):
        mlift.solve(source, "qubo")


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ('"(0, 0)",n/a\n"(0, 1)",3\n"(1, 1)",1\n', 1),
        ("{'a': 5, 'b': -3}\n{('a', 'b'): 2}\n", 1),
        ('key,weight,count\n"(0, 1)",2,7\n', 2),
    ],
)
def test_no_part_of_a_saved_dict_is_lost_or_misread(content, line, tmp_path):
    (tmp_path / "q.csv").write_text(content)
    with pytest.raises(mlift.InputError, match=f"line {line}"):
        mlift.read(tmp_path / "q.csv", "qubo")


@pytest.mark.parametrize("form", ["Q = {}", "Counter({})", "defaultdict(<class 'int'>, {})"])
def test_a_saved_dict_keeps_the_term_on_its_first_line(form, tmp_path):
    (tmp_path / "q.txt").write_text(form.format("{(0, 0): -5,\n (0, 1): 2,\n (1, 1): -1}") + "\n")
    assert mlift.solve(tmp_path / "q.txt", "qubo").objective == -5


@pytest.mark.parametrize(
    "rows",
    ["#ai,#ml #ml,#py #py,#ai", "source,target #ai,17 #ml,17 17,18", "#ai,#ml #ml,#py 7,#ai"],
)
def test_names_may_start_like_comments(rows, tmp_path):
    (tmp_path / "g.csv").write_text(rows.replace(" ", "\n") + "\n")
    assert mlift.read(tmp_path / "g.csv", "mis").model.edge_count == 3


def test_a_matrix_with_lettered_columns_is_no_list_of_edges():
    table = pd.DataFrame(1 - np.eye(10), columns=list("abcdefghij"))
    assert mlift.read(table, "maxcut").model.edge_count == 45


def test_metis_may_open_with_whole_components(tmp_path):
    graph = nx.disjoint_union_all([nx.complete_graph(4), nx.path_graph(4)] * 40)
    rows = (" ".join(str(other + 1) for other in graph[vertex]) for vertex in graph)
    (tmp_path / "g.txt").write_text("320 360\n" + "\n".join(rows) + "\n")
    assert mlift.read(tmp_path / "g.txt", "mis").model.edge_count == 360
