"""One small file in every format, with its objective written out independently."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple


class Sample(NamedTuple):
    name: str
    format: str
    options: dict
    text: str
    objective: Callable  # of {label: value}
    labels: list
    values: tuple = (-1, 1)

    def assignments(self):
        for values in itertools.product(self.values, repeat=len(self.labels)):
            yield dict(zip(self.labels, values, strict=True))


def cut(*edges):
    return lambda s: sum(w for a, b, w in edges if s[a] != s[b])


def quadratic(*terms):
    return lambda x: sum(w * (x[a] if a == b else x[a] * x[b]) for a, b, w in terms)


def set_size(*edges):
    """None for an assignment that is not an independent set."""
    return lambda x: None if any(x[a] and x[b] for a, b in edges) else sum(x.values())


def weighed(size, weights):
    return lambda x: None if size(x) is None else sum(weights[v] * x[v] for v in x)


def violated(*clauses):
    return lambda x: sum(w for w, *c in clauses if all(x[abs(k)] != (k > 0) for k in c))


MAXCUT, ISING, QUBO, MIS, SAT = ({"problem": p} for p in ("maxcut", "ising", "qubo", "mis", "sat"))
FOUR, BITS = [1, 2, 3, 4], (0, 1)
PATH = set_size((1, 2), (2, 3))
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="Weight" attr.type="double"><default>2.5</default></key>
<graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>
<edge source="a" target="b"/><edge source="b" target="c"><data key="w">-1</data></edge>
</graph></graphml>
"""
WRITTEN_BY_PROGRAMS = ("konect", "networkx", "gml", "graphml", "dict")  # no spreadsheet saves these
SAMPLES = [
    Sample("g", "rudy", MAXCUT, "4 4 0\n1 2 1.5\n2 3 -2\n1 3 250000\n3 3 7\n", cut((1, 2, 1.5), (2, 3, -2), (1, 3, 250000)), FOUR),
    Sample("both_ways", "rudy", MAXCUT, "4 2\n1 2 3\n2 1 3\n2 3 0\n3 2 0\n", cut((1, 2, 3)), FOUR),
    Sample("j", "rudy", ISING, "4 3\n1 2 1.5\n2 3 -2\n4 4 0.5\n", quadratic((1, 2, -1.5), (2, 3, 2), (4, 4, -0.5)), FOUR),
    Sample("q.sparse", "biqmac", QUBO, "4 3\n1 1 2\n1 2 -1.5\n3 4 1\n", quadratic((1, 1, 2), (1, 2, -3), (3, 4, 2)), FOUR, BITS),
    Sample("q.qubo", "qbsolv", QUBO | {"maximize": True}, "c a QUBO\np qubo 0 3 1 2\nc nodes\n0 0 2\nc couplers\n0 1 -1.5\n1 2 4\n", quadratic((0, 0, 2), (0, 1, -1.5), (1, 2, 4)), [0, 1, 2], BITS),
    Sample("q.qs", "qoblib", QUBO, "# ObjectiveOffset -2.5\n2 2\n1 1 2\n1 2 -1.5\n", lambda x: quadratic((1, 1, 2), (1, 2, -3))(x) - 2.5, [1, 2], BITS),
    Sample("bqp.txt", "orlib", QUBO | {"maximize": True}, "1\n3 2\n1 1 2\n2 3 1.5\n", quadratic((1, 1, 2), (2, 3, 3)), [1, 2, 3], BITS),
    Sample("p.gr", "pace", MIS, "c a path\np tw 4 2\n1 2\n2 3\n", PATH, FOUR, BITS),
    Sample("v.clq", "dimacs", MIS, "p edge 3 2\nn 2 2.5\ne 1 2\nn 3 0.5\ne 2 3\n", weighed(PATH, {1: 1, 2: 2.5, 3: 0.5}), [1, 2, 3], BITS),
    Sample("v.graph", "metis", {"problem": "clique"}, "3 1 11\n2 2 7\n3 1 7\n6\n", weighed(set_size((1, 3), (2, 3)), {1: 2, 2: 3, 3: 6}), [1, 2, 3], BITS),
    Sample("out.k", "konect", MAXCUT, "% bip posweighted\n% 2 1 2\n1 1 1.5 99\n1 2 2 100\n", cut(("left 1", "right 1", 1.5), ("left 1", "right 2", 2)), ["left 1", "right 1", "right 2"]),
    Sample("x.edgelist", "networkx", MAXCUT, "a b {'weight': np.float64(1.5), 'year': 1999}\nb c {}\n", cut(("a", "b", 1.5), ("b", "c", 1)), list("abc")),
    Sample("x.gml", "gml", MAXCUT, 'graph [\nnode [ id 7 label "a" ]\nnode [ id 8 label "b" ]\nedge [ source 7 target 8 value 2.5 ]\n]\n', cut(("a", "b", 2.5)), list("ab")),
    Sample("x.xml", "graphml", MAXCUT, GRAPHML, cut(("a", "b", 2.5), ("b", "c", -1)), list("abc")),
    Sample("d.qh", "qubist", ISING, "8 4\n0 0 1\n0 4 1.5\n4 5 1\n5 4 -3\n", quadratic((0, 0, 1), (0, 4, 1.5), (4, 5, -2)), [0, 4, 5]),
    Sample("d.qubist", "qubist", QUBO, "3 2\n0 0 -2\n0 1 1.5\n", quadratic((0, 0, -2), (0, 1, 1.5)), [0, 1], BITS),
    Sample("keys.csv", "dict", QUBO, '"(0, 0)",-2.5\n"(0, 1)",3\n"(1, 0)",1\n', quadratic((0, 0, -2.5), (0, 1, 4)), [0, 1], BITS),
    Sample("printed.txt", "dict", ISING, "{('a', 'b'): np.float64(1.5), ('a',): -1, (): 2}\n", lambda s: 1.5 * s["a"] * s["b"] - s["a"] + 2, ["a", "b"]),
    Sample("s.txt", "coo", ISING, "# vartype=SPIN\n0 0 0.5\n0 7 2\n7 0 1\n7 9 -1\n", quadratic((0, 0, 0.5), (0, 7, 3), (7, 9, -1)), [0, 7, 9]),
    Sample("b.txt", "coo", QUBO, "# vartype=BINARY\n0 0 0.5\n0 1 -2\n", quadratic((0, 0, 0.5), (0, 1, -2)), [0, 1], BITS),
    Sample("t.chook", "chook", ISING | {"maximize": True}, "0\t1\t-2.0\n1\t2\t1.5\n", quadratic((0, 1, -2), (1, 2, 1.5)), [0, 1, 2]),
    Sample("k.chook", "chook", ISING, "0\t1\t5\t-2.0\n1\t1.5\n1\t2\t0.5\n5\t2\t1\t0\t3\n", lambda s: -2 * s[0] * s[1] * s[5] + 1.5 * s[1] + 0.5 * s[1] * s[2] + 3 * math.prod(s.values()), [0, 1, 2, 5]),
    Sample("d.txt", "dimacs", MIS, "c a path\np edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", PATH, FOUR, BITS),
    Sample("k.clq", "dimacs", {"problem": "clique"}, "p col 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n", set_size((1, 4), (2, 4)), FOUR, BITS),
    Sample("c.col", "dimacs", {"problem": "coloring", "colors": 2}, "p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n", lambda c: (c[1] == c[2]) + (c[2] == c[3]) + (c[1] == c[3]), FOUR, BITS),
    Sample("m.graph", "metis", MIS, "% isolated: 2\n4 2\n3\n\n1 4\n3\n", set_size((1, 3), (3, 4)), FOUR, BITS),
    Sample("w.graph", "metis", MAXCUT, "3 2 1\n2 5\n1 5 3 -1.5\n2 -1.5\n", cut((1, 2, 5), (2, 3, -1.5)), [1, 2, 3]),
    Sample("n.txt", "snap", MIS, "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n30\t7\n7\t30\n7\t900\n5\t5\n", set_size((30, 7), (7, 900)), [5, 7, 30, 900], BITS),
    Sample("p.mtx", "mtx", MIS, "%%MatrixMarket matrix coordinate pattern symmetric\n% a path\n4 4 2\n2 1\n3 2\n", PATH, FOUR, BITS),
    Sample("q.mtx", "mtx", QUBO, "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 1.5\n1 2 -2\n2 1 -3\n", quadratic((1, 1, 1.5), (1, 2, -5)), [1, 2], BITS),
    Sample("a.mtx", "mtx", QUBO, "%%MatrixMarket matrix array real symmetric\n2 2\n1.5\n-2\n4\n", quadratic((1, 1, 1.5), (1, 2, -4), (2, 2, 4)), [1, 2], BITS),
    Sample("f.cnf", "cnf", SAT, "c x or not x\np cnf 4 4\n1 -2\n3 0\n-1 -1 0 2 -2 0\n1 0\n%\n0\n", violated((1, 1, -2, 3), (1, -1), (1, 1)), FOUR, BITS),
    Sample("o.wcnf", "wcnf", SAT, "p wcnf 2 3 10\n10 1 2 0\n3 -1 0\n4 -2 0\n", violated((8, 1, 2), (3, -1), (4, -2)), [1, 2], BITS),
    Sample("n.wcnf", "wcnf", SAT, "c new style\nh 1 2 0\n3 -1 0\n4 -2 0\n", violated((8, 1, 2), (3, -1), (4, -2)), [1, 2], BITS),
    Sample("m.uai", "uai", {"problem": "map"}, "MARKOV\n2\n2 2\n2\n1 0\n2 1 0\n\n2\n0.5 2e-1\n4\n0 3\n1.5 0.25\n", lambda x: [0.5, 0.2][x[0]] * [[0, 3], [1.5, 0.25]][x[1]][x[0]], [0, 1], BITS),
    Sample("e.csv", "edges", MAXCUT, "source,target,weight\nZürich,=1+1,1.5\n=1+1,007,-2\n#1,New York,3\n", cut(("Zürich", "=1+1", 1.5), ("=1+1", "007", -2), ("#1", "New York", 3)), ["Zürich", "=1+1", "007", "#1", "New York"]),
    Sample("g.csv", "edges", ISING, "Weight,Type,Target,Source\n1.5,Undirected,b,a\n2,Undirected,c,c\n", quadratic(("a", "b", -1.5), ("c", "c", -2)), ["a", "b", "c"]),
    Sample("u.tsv", "edges", MIS, "a\tb\nb\tc\nc\td\n", set_size("ab", "bc", "cd"), list("abcd"), BITS),
    Sample("m.csv", "matrix", MAXCUT, ",a,b,c\na,0,1.5,0\nb,1.5,0,-2\nc,0,-2,0\n", cut(("a", "b", 1.5), ("b", "c", -2)), list("abc")),
    Sample("x.csv", "matrix", QUBO, "1,2.5,0,0\n-1,0,0,0\n0,0,0,3\n0,0,0,-4\n", quadratic((0, 0, 1), (0, 1, 1.5), (2, 3, 3), (3, 3, -4)), [0, 1, 2, 3], BITS),
]  # fmt: skip


def best_of(sample, problem):
    values = [v for v in map(sample.objective, sample.assignments()) if v is not None]
    return (max if "maximise" in problem.convention else min)(values, default=math.nan)
