"""Whatever a reader assumes is told, and where it cannot know, it refuses."""

import json
import subprocess
import sys

import pytest

import mlift

MODEL = "MARKOV\n2\n2 3\n2\n1 0\n2 0 1\n2\n0.6 0.4\n6\n0.1 0.9 0.2\n0.5 0.25 0.125\n"


def best(problem):
    return mlift.solve(problem, sweeps=50, runs=8, seed=0)


@pytest.mark.parametrize(
    ("name", "content", "kind", "objective", "note"),
    [
        ("g.csv", "edge_id,from,to\n70,x,y\n80,y,z\n", "maxcut", 2, "ignored the column 'edge_id'"),
        ("g.csv", "from,to,year,km\nx,y,1999,4\n", "maxcut", 4, "the column 'km' as the weight"),
        ("g.csv", "from,to,bid\nx,y,4\n", "maxcut", 4, "the column 'bid' as the weight"),
        ("g.csv", "from,to,cost,weight\nx,y,9,4\n", "maxcut", 4, "ignored the column 'cost'"),
        ("g.csv", "who,whom,timestamp\nx,y,1700\n", "maxcut", 1, "ignored the column 'timestamp'"),
        ("g.csv", "id,who,whom\n1,x,y\n2,y,z\n", "maxcut", 2, "'who', 'whom' as the vertices"),
        ("g.csv", ",who,whom\n0,5,6\n1,6,7\n2,7,8\n", "maxcut", 3, "ignored the column 1"),
        ("g.txt", '"from" "to"\n"1" 7 8\n"2" 8 9\n', "maxcut", 2, "ignored the column 1"),
        ("g.csv", "0,1,2\n4.0,5.0,0.5\n", "maxcut", 0.5, "the column '2' as the weight"),
        ("g.csv", "0,1,2\n4,5,3\n", "maxcut", 5, "took line 1 as an edge"),
        ("g.csv", "My roads\nx,y,3\n", "maxcut", 3, "skipped line 1 as a title: 'My roads'"),
        ("g", "A graph\n2 1\n1 2 3\n", "maxcut", 3, "skipped line 1 as a title"),
        ("g", "3 2\n0 1 3\n1 2 4\n", "maxcut", 7, "count from 0"),
        ("g.csv", "x,y,3\ny,x,3\n", "maxcut", 3, "merged 1 repeat"),
        ("g.csv", "x,y,3\ny,x,8\n", "mis", 1, "no use for the edges' weights"),
        ("g.csv", "x,y,3\ny,y,8\n", "maxcut", 3, "dropped 1 loop"),
        ("q.csv", "i,j,value\n0,1,-1\n1,0,-1\n", "qubo", -1, "--format coo, which adds"),
        ("g.csv", "x;y;1.125\n", "maxcut", 1.125, "as a decimal point"),
        ("g.csv", "\u00f1,y,1\ny,z,1\nz,n\u0303,1\n", "maxcut", 2, "another Unicode form"),
        ("g.mtx", "3 3 2\n2 1\n3 2\n", "mis", 2, "banner is missing"),
        ("g.mtx", "%MatrixMarket matrix array real skew-symmetric\n2 2\n-3\n", "mis", 1, "weights"),
        ("m.csv", "3,5,8,9\n0,2,0,0\n2,0,0,0\n0,0,0,1\n0,0,1,0\n", "maxcut", 3, "as the names"),
        ("g", "p edge 2 1\nn 1 9\ne 1 2\n", "maxcut", 1, "ignored the weights that the file gives"),
        ("g", "p edge 2 1\nn 1 9\ne 1 2\n", "mis", 9, "gave weight 1 to 1 vertex"),
        ("f", "c-----\nc{\np cnf 1 2\ncomment\n1 -1 0\n1 0\n", "sat", 0, "dropped 1 clause"),
    ],
)
def test_an_assumption_is_told(name, content, kind, objective, note, read):
    result = best(read(name, content, kind))
    assert result.objective == objective
    assert any(note in line for line in result.notes), result.notes


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [("g", "2 1\n1 2 3\n", "maxcut"), ("g", "3 2\n2\n1 3\n2\n", "mis"), ("m", MODEL, "map")],
)
def test_a_clean_file_has_no_notes(name, content, kind, read):
    assert read(name, content, kind).notes == []


@pytest.mark.parametrize(
    ("name", "content", "kind", "message"),
    [
        ("g", "4 3\n0 1\n1 2\n2 3\n", "mis", "--format edges .* --format rudy"),
        ("g.csv", "4,3\n0,1\n1,2\n2,3\n", "mis", "--format edges .* --format rudy"),
        ("g", "9 7\n0 1\n1 2\n", "mis", "--format edges .* --format rudy"),
        ("m.csv", "a,b,c\n0,1,0\n1,0,2\n0,2,0\n", "maxcut", "--format edges .* --format matrix"),
        ("m.csv", ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2,0\nall,1,3,2\n", "mis", "matches none"),
        ("g.csv", "0,5,6\n1,6,7\n2,7,9\n3,9,5\n", "maxcut", "vertices or the rows' numbers"),
        ("g.csv", "from,to,km,toll\nx,y,1,2\n", "maxcut", "'km', 'toll' could be the weights"),
        ("g.csv", "x;y;3,5\ny;z;12.500\n", "maxcut", "line 2: among decimal commas"),
        ("g", "p ds 9 3\n1 2\n2 3\n", "mis", "cut short"),
        ("g", "p edge 5\nx y 1\n", "maxcut", "expected the header"),
        ("g", "x y 1\n" * 9 + "p edge 5\n", "maxcut", "line 10: a 'p' line belongs at the top"),
        ("g", "% sym unweighted\n% 3 3 3\n1 2\n", "mis", "cut short"),
        ("g", "p edge 2 1\nn 1 9\nn 1 8\ne 1 2\n", "mis", "line 2: vertex 1 has two weights"),
        ("g.graph", "3 1 10\n4 2\n5 1\n", "mis", "cut short"),
        ("g", "(0, 1) (0, 2) {}\n", "mis", "no name may hold the delimiter"),
        ("f", "p cnf 1 1\n1 0\np cnf 1 1\n-1 0\n", "sat", "line 3: .*a file of its own"),
        ("q", "2\n1 1\n1 1 3\n1 1\n1 1 4\n", "qubo", "OR-Library file holds 2 problems"),
        ("g.xml", "<graphml><graph></graph><graph></graph></graphml>", "mis", "holds 2 graphs"),
        ("g.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "mis", "entities"),
        ("q", "\\ a model\nMinimize\n obj: x + y\nEnd\n", "qubo", "an LP file: .*dimod"),
        ("q.lp", "anything\n", "qubo", "an LP file"),
        ("q", "NAME x\nROWS\n N obj\n", "qubo", "an MPS file"),
        ("q", "QPLIB_0001\nQBN\nminimize\n5\n", "qubo", "QPLIB: "),
        ("g", '*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "mis", "Pajek: .*read_pajek"),
        ("g", "#x.py\n# GMT Mon\n# \n0 1 2\n1 2\n", "mis", "adjacency list"),
        ("g", '{"nodes": [], "links": []}', "mis", "JSON"),
        ("g.b", b"17\nc hi\np edge 3 1\n\0\x80\0", "clique", "binary DIMACS: .*bin2asc"),
        ("g.xls", b"\xd0\xcf\x11\xe0...", "mis", "workbook"),
        ("g", b"\x80\x04K\x01.", "mis", "a pickle"),
    ],
)
def test_a_doubt_or_a_foreign_format_is_refused(name, content, kind, message, read):
    with pytest.raises(mlift.InputError, match=message):
        read(name, content, kind)


def test_a_vertex_called_c_is_no_comment_however_late_it_comes(read):
    rows = "".join(f"{n + 5} {n + 7}\n" for n in range(300))
    assert "c" in read("g", rows + "c 5\n", "mis").labels


@pytest.mark.parametrize("evidence", ["1 0 1\n", "1\n1 0 1\n"], ids=["today's", "with samples"])
def test_evidence_beside_a_model_fixes_its_variables(evidence, read, tmp_path):
    (tmp_path / "m.uai.evid").write_text(evidence)
    result = best(read("m.uai", MODEL, "map"))
    assert (result.objective, result.solution) == (pytest.approx(0.2), {0: 1, 1: 0})
    assert "m.uai.evid fixes 1 variable" in result.notes[0]
    assert best(read("m.uai", MODEL, "map", evidence=False)).objective == pytest.approx(0.54)


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ("1 2 0", "variable 2 is not"),
        ("1 0 2", "the value of variable 0, 2 is not"),
        ("2 0 0 0 1", "two values"),
        ("2\n1 0 0\n1 0 1", "several samples"),
    ],
)
def test_bad_evidence_is_refused(evidence, message, read, tmp_path):
    (tmp_path / "seen").write_text(evidence)
    with pytest.raises(mlift.InputError, match=f"seen, line .*{message}"):
        read("m.uai", MODEL, "map", evidence=tmp_path / "seen")


def test_line_ends_mean_nothing_in_a_model(read):
    assert best(read("m", MODEL.replace("\n", " "), "map")).objective == pytest.approx(0.54)


def test_the_command_shows_notes_and_counts(tmp_path):
    (tmp_path / "m.uai").write_text(MODEL)
    (tmp_path / "seen").write_text("1 1 2")

    def solve(*flags):
        command = [sys.executable, "-m", "mlift", "solve", "m.uai", "--problem", "map", *flags]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout

    note = "the evidence in seen fixes 1 variable"
    assert f"2 variables, 2 factors)\nnote        {note}\n" in solve("--evidence", "seen")
    assert json.loads(solve("--evidence", "seen", "--json"))["notes"] == [note]
