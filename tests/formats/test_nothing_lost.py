"""Nothing in a file is dropped or misread in silence."""

import dimod
import numpy as np
import pytest

import mlift

ODD = 2**60 + 1


def solved(tmp_path, name, content, kind, **options):
    (tmp_path / name).write_text(content)
    return mlift.solve(tmp_path / name, kind, seed=0, **options)


@pytest.mark.parametrize(
    ("name", "content", "kind", "cause"),
    [
        ("a.wcnf", f"h 1 0\n{ODD} -1 2 0\n", "sat", f"line 2: the weight {ODD} has more digits"),
        (
            "a.wcnf",
            f"p wcnf 1 2 {ODD}\n{ODD} 1 0\n{ODD - 1} -1 0\n",
            "sat",
            "line 3: a double cannot",
        ),
        ("a.coo", f"0 1 2\n1 2 -{ODD}.0\n", "ising", "line 2: the weight"),
        ("a.sparse", f"2 1\n1 2 {ODD}\n", "qubo", "line 2: the weight"),
        ("a.clq", f"p edge 2 1\nn 1 {ODD}\ne 1 2\n", "mis", "line 2: the weight"),
        ("a.LG", "MARKOV\n1\n2\n1\n1 0\n2\n0 3\n", "map", "logarithms"),
        ("a.uai", "MARKOV\n1\n2\n1\n1 0\n2\n0 -3\n", "map", "logarithms"),
        ("a.txt", "* #variable= 1 #constraint= 0\nmin: +1 x1 ;\n", "qubo", "this is OPB"),
        ("a.txt", "min: -3 x1 +2 ~x2 ;\n", "qubo", "this is OPB"),
        ("a.opb", "+1 x1 +1 x2 >= 1 ;\n", "sat", "this is OPB"),
        ("a.lp", "min: 3 x1 + 2 x2;\n", "qubo", "this is an LP file"),
        ("a.wcnf", "c two\np wcnf+ 2 1 9\n9 1 2 <= 1\n", "sat", r"this is wcnf\+"),
        ("a.cnf", "p cnf+ 2 1\n1 2 <= 1\n", "sat", r"this is cnf\+"),
        ("a.cnf", "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "sat", "this is QDIMACS"),
        ("a.wcsp", "tiny 1 2 0 9\n2\n", "map", "this is WCSP"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_name(tmp_path, name, content, kind, cause):
    with pytest.raises(mlift.InputError, match=cause):
        solved(tmp_path, name, content, kind)


@pytest.mark.parametrize(
    "pose",
    [
        lambda: mlift.read({(0, 1): ODD, (1, 1): 0.5}, "qubo"),
        lambda: mlift.read(np.array([[0, ODD], [0, 0]]), "maxcut"),
        lambda: mlift.Ising(2, [(0, 1)], [ODD]),
    ],
)
def test_an_integer_that_a_double_would_round_is_refused_in_python_too(pose):
    with pytest.raises(mlift.InputError, match=str(ODD)):
        pose()


def test_large_weights_that_fit_a_double_add_up_exactly(tmp_path):
    top = 2**64 - 1
    content = f"p wcnf 2 4 {top}\n{top} 1 0\n{top} 2 0\n{2**60} -1 0\n3 -2 0\n"
    assert solved(tmp_path, "a.wcnf", content, "sat").objective == 2**60 + 3


@pytest.mark.parametrize(
    "comment", ["# offset=2.5", "# vartype=SPIN, offset: 2.5", "% constant 2.5"]
)
@pytest.mark.parametrize("layout", ["{}\n0 1 1\n", "0 1 1\n{}\n"])
def test_the_offset_of_a_coo_file_counts(tmp_path, comment, layout):
    assert solved(tmp_path, "a.coo", layout.format(comment), "ising").objective == 1.5


def test_an_offset_that_a_format_has_no_place_for_is_noted(tmp_path):
    result = solved(tmp_path, "a.qubo", "c offset 4\np qubo 0 1 1 0\n0 0 -1\n", "qubo")
    assert (result.objective, result.notes) == (-1, ["ignored the offset in line 1, 4"])


def test_titles_with_no_rows_are_noted(tmp_path):
    notes = solved(tmp_path, "a.csv", "from,to,cost\n", "maxcut").notes
    assert "the file has no rows of edges or terms" in notes


@pytest.mark.parametrize("form", ["to_qubo", "to_ising"])
def test_dimods_tuples_keep_their_offset(form):
    bqm = dimod.generators.gnp_random_bqm(6, 0.7, "BINARY", random_state=0)
    bqm.offset = 3.25
    lowest = dimod.ExactSolver().sample(bqm).first.energy
    assert mlift.solve(getattr(bqm, form)(), seed=0).objective == pytest.approx(lowest)


def test_a_matrix_whose_corner_is_no_number_says_that_it_lost_a_row_to_the_names(tmp_path):
    result = solved(tmp_path, "a.csv", "n/a,1,2\n1,0,3\n2,3,0\n", "maxcut", format="matrix")
    assert "took line 1 and the first column as names, not as entries" in result.notes


def test_the_names_of_a_matrix_may_differ_in_case_below_a_titled_corner(tmp_path):
    content = "NAME,A,B,C\na,0,1.5,2\nb,1.5,0,3\nc,2,3,0\n"
    assert solved(tmp_path, "a.csv", content, "maxcut").objective == 5
