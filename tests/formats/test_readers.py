import csv
import itertools

import numpy as np
import pytest
from samples import SAMPLES, best_of

import mlift
from mlift.formats import numbers, packing, text
from mlift.formats.reading import FORMATS


def test_every_format_has_a_sample():
    assert {sample.format for sample in SAMPLES} == set(FORMATS)


@pytest.mark.parametrize("detected", [True, False])
@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_objectives_follow_each_formats_convention(sample, detected, read):
    problem = read(
        sample.name, sample.text, format=None if detected else sample.format, **sample.options
    )
    assert list(problem.labels) == sample.labels
    for assignment in sample.assignments():
        if (expected := sample.objective(assignment)) is not None:
            assert problem.objective(np.array(list(assignment.values()))) == pytest.approx(expected)
    result = mlift.solve(problem, sweeps=30, runs=8, seed=0)
    assert result.objective == pytest.approx(best_of(sample, problem))
    assert result.objective == pytest.approx(sample.objective(result.solution))
    assert (
        mlift.solve(problem, target=result.objective, seconds=5, seed=0).stopped == "target reached"
    )


@pytest.mark.parametrize(
    ("name", "content", "problem", "message"),
    [
        ("g", "3 3\n1 2 1\n2 3 1\n", "maxcut", "line 3: the file is cut short"),
        ("g", "3 3 0\n1 2 1\n2 3 1\n", "maxcut", "line 3: the file is cut short"),
        ("g", "3 2\n1 2 1\n2 3", "maxcut", "line 3: expected 'i j weight'"),
        ("g", "3 1\n1 2 1\n2 3 1\n", "maxcut", "line 3: the header promises 1 edges"),
        ("g", "3 2\n1 2 1\n\n2 4 1\n", "maxcut", "line 4: vertex 4 is not"),
        ("g", "3 2\n0 2 1\n2 3 1\n", "maxcut", "line 2: vertex 0 is not"),
        ("g", "3 2\n1 2 NaN\n2 3 1\n", "maxcut", "line 2: 'NaN' is not a finite"),
        ("g", "3 2\n1 2 1\n2 3 x\n", "maxcut", "line 3: expected a number, found 'x'"),
        ("g", "3 2\n1 2 1\n2 1 5\n", "maxcut", "line 3: .*weight 5, but line 2 gave it 1"),
        ("g", "3 1\n1 2 1,250\n", "maxcut", "line 2: the comma .* thousands or decimals"),
        ("g", "3 1\n1 2 1e308\n", "maxcut", "line 2: the weights add up"),
        ("g", "99999999999 1\n1 2 1\n", "maxcut", "line 1: .* more than the limit"),
        ("g", "\n\n", "maxcut", "the file is empty"),
        ("g", b"PK\x03\x04...", "maxcut", "the zip data is damaged"),
        ("g.gz", b"\x1f\x8b\x08\x00", "maxcut", "gzip data is damaged"),
        (
            "g",
            "0 1 1\n1 2 -1\n0 2 1\n2 3 1\n",
            "ising",
            "--format edges for H = -sum.*--format coo",
        ),
        ("g.csv", "0,1,1\n1,0,1\n1,1,0\n", "maxcut", "--format edges .* --format matrix"),
        ("g", "4 2\n1 2\n2 3\n", "maxcut", "--format edges .* --format rudy"),
        ("g.sparse", "2 1\n1 2 1\n", "maxcut", "holds problems of kind qubo"),
        ("g", "# vartype=BINARY\n0 1 1\n", "ising", "kind qubo, not ising"),
        ("g", "p edge 3 2\ne 1 2\nx 1 5\n", "mis", "line 3: expected 'e i j'"),
        ("g", "p edge 3 2\ne 1 2\n", "mis", "line 2: the file is cut short"),
        ("g.graph", "3 2\n2\n1 3\n", "mis", "line 3: the file is cut short"),
        ("g.graph", "3 1\n2\n3\n", "mis", "line 2: vertex 1 lists 2, but not the reverse"),
        ("g", "# Nodes: 3 Edges: 5\n0\t1\n1\t2\n", "mis", "line 3: the file is cut short"),
        ("g", "p cnf 2 2\n1 2 0\n-1", "sat", "line 3: the file is cut short"),
        ("g", "p cnf 2 1\n1 -3 0\n", "sat", "line 2: variable 3 is not"),
        ("g.wcnf", "h 1 0\n2 1 2\n", "sat", "line 2: expected a weight"),
        ("g", "MARKOV\n1\n2\n1\n1 0\n2\n0.5\n", "map", "line 7: the file is cut short"),
        ("g", "MARKOV\n1\n2\n1\n1 0\n2\n0.5 -1\n", "map", "line 7: a factor cannot be negative"),
        ("g", "MARKOV\n2\n60000 60000\n1\n2 0 1\n", "map", "line 5: the tables pass the limit"),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate complex general\n1 1 0\n",
            "qubo",
            "line 1: expected the banner",
        ),
        ("g.csv", "from,to,weight\na,b,1\nb,c\n", "maxcut", "line 3: expected 3 cells"),
        ("g.csv", "from,to,km\na,b,2\nb,c,n/a\n", "maxcut", "line 3: expected a number"),
        ("g.csv", "who,whom\na,b\nb,c\n", "mis", "line 1: this row could be column titles"),
        ("g.csv", "a,b,1\nb,c,\nc,d,1\n", "maxcut", "line 2: expected 3 cells"),
        ("g.csv", "a,b,1\nb,a,2\n", "maxcut", "line 2: the edge between 'b' and 'a' has weight 2"),
        ("g.csv", ",a,b\na,0,1\nb,2,0\n", "maxcut", "line 3: .*weight 2, but line 2 gave it 1"),
        ("g.csv", ",a,b,c\na,0,1,0\nb,1,0,0\n", "maxcut", "line 3: the file is cut short"),
        ("g.csv", "Köln,b,1\n".encode("cp1252"), "maxcut", "line 1: .*--encoding"),
    ],
)
def test_faults_are_refused_with_their_line(name, content, problem, message, read):
    with pytest.raises(mlift.InputError, match=rf"{name}\b.*{message}"):
        read(name, content, problem)


def test_a_named_code_page_gives_the_names(read):
    assert read("g.csv", "Київ,b,1\n".encode("cp1251"), encoding="cp1251").labels == ["Київ", "b"]


def test_numbers_are_labelled_as_they_are_spelt(read):
    assert read("g.csv", "1,01\n2,1\n3,2\n", "mis").labels == ["1", "01", "2", "3"]


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("node1,node2\nnode2,node3\nnode3,node4\n", ["node1", "node2", "node3", "node4"]),
        ("node1,node2\na,b\nb,c\n", ["a", "b", "c"]),
        ("Edges, as of May\nfrom,to,km\na,b,1\nb,c,2\n", ["a", "b", "c"]),
        ("from,to,remarks\na,b,new\nb,c\n", ["a", "b", "c"]),
        ("a,b,1\nb,c;d,1\nb,e\tf,1\n", ["a", "b", "c;d", "e\tf"]),
        ("a b 1,5\nb c 2\nc a 0,5\n", ["a", "b", "c"]),
    ],
)
def test_titles_and_marks_are_told_from_vertices(content, labels, read):
    assert read("g.csv", content).labels == labels


@pytest.mark.parametrize("tail", ["", "# a comment sends the file row by row\n"])
def test_long_names_that_share_their_start_stay_apart(tail, read):
    names = [f"{'station ' * (n % 4)}№{n}" for n in range(40)]
    rows = "".join(f'"{a}",{b},{n + 1}\n' for n, (a, b) in enumerate(itertools.pairwise(names)))
    problem = read("g.csv", rows + tail)
    assert problem.labels == names
    assert problem.model.couplings.tolist() == [-n for n in range(1, 40)]


def test_unpacking_stops_at_the_limit(read, monkeypatch):
    monkeypatch.setattr(packing, "MAX_BYTES", 1000)
    with pytest.raises(mlift.InputError, match="limit of 1,000 bytes"):
        read("g.gz", packing.gzip.compress(b" " * 2000))


def test_line_numbers_hold_across_chunks(read, monkeypatch):
    monkeypatch.setattr(text, "_CHUNK_CHARACTERS", 20)
    with pytest.raises(mlift.InputError, match="line 43: vertex 99"):
        read("g", "50 41\n\n" + "".join(f"{n} {n + 1} 1\n" for n in range(1, 41)) + "1 99 1\n")


def test_public_files_read_and_reach_their_proven_values(public_instances):
    with (public_instances / "index.tsv").open() as index:
        entries = list(csv.DictReader(index, delimiter="\t"))
    for entry in entries:
        kind, goal = entry["problem"].split()[0].lower(), float(entry["best"] or "nan")
        options = (
            {"colors": int(goal)} if kind == "coloring" else {"maximize": entry["sense"] == "max"}
        )
        problem = mlift.read(public_instances / entry["file"], kind, **options)
        assert len(problem.labels) == int(entry["n"])
        if entry["proven"] == "yes":
            assert mlift.solve(problem, seed=0).objective == (0 if kind == "coloring" else goal)


def test_a_long_list_of_named_edges_is_not_searched_to_its_end_for_a_header(tmp_path, monkeypatch):
    looks, split_cells = [], numbers.split_cells
    monkeypatch.setattr(numbers, "split_cells", lambda *line: looks.append(1) or split_cells(*line))
    rows = (f"v{vertex},v{vertex + 1},1.5\n" for vertex in range(20_000))
    (path := tmp_path / "names.csv").write_text("source,target,weight\n" + "".join(rows))
    assert mlift.read(path, "maxcut").model.edge_count == 20_000
    assert 0 < len(looks) < 10_000
