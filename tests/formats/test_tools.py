"""What common tools write reads back as the same problem, or is refused with its cause."""

import itertools

import dimod
import networkx as nx
import numpy as np
import pytest
from dimod.serialization import coo
from writers import WRITERS, random_graph

import mlift

SEEDS = range(40)
NEVER_READ = (
    "adjlist",
    "multiline adjlist",
    "gexf",
    "pajek",
    "graph6",
    "savemat",
    "to_json",
    "to_pickle",
)
CAUSES = r"this is |--format|could be|expected|titles|cut short|matches none|has weight"


def is_the_same(problem, graph, weighted):
    """Up to the names of the vertices, which a matrix does not keep."""
    found = nx.empty_graph(problem.model.size)
    found.add_weighted_edges_from(
        zip(*problem.model.edges.T, -problem.model.couplings, strict=True)
    )

    def same_weight(ours, theirs):
        return ours["weight"] == (theirs["weight"] if weighted else 1)

    return nx.is_isomorphic(found, graph, edge_match=same_weight)


@pytest.mark.parametrize("writer", WRITERS)
def test_a_graph_is_never_misread(writer, tmp_path):
    (suffix, weighted, write), refusals = WRITERS[writer], []
    for seed in SEEDS:
        graph, path = random_graph(seed), tmp_path / f"{seed}{suffix}"
        write(graph, path)
        try:
            problem = mlift.read(path, "maxcut")
        except mlift.InputError as error:
            refusals.append(error)
        else:
            assert is_the_same(problem, graph, weighted), (seed, path.read_bytes(), problem.notes)
    for error in refusals:
        with pytest.raises(mlift.InputError, match=CAUSES):
            raise error
    if writer in NEVER_READ:
        assert len(refusals) == len(SEEDS)
    elif "'sep': ' '" not in writer:
        assert len(refusals) <= len(SEEDS) / 2, refusals[-1]


def random_model(seed):
    rng = np.random.default_rng(seed)
    vartype = ["SPIN", "BINARY"][seed % 2]
    size = int(rng.integers(2, 6))
    bqm = dimod.BQM(np.triu(rng.integers(1, 9, (size, size)) / 4 - 1.125), vartype)
    bqm.offset = seed % 3 * 1.5
    return bqm, ["ising", "qubo"][seed % 2]


def as_dicts(bqm, path):
    if bqm.vartype is dimod.SPIN:
        return dict(bqm.linear), dict(bqm.quadratic)
    halves = {key: bias / 2 for (u, v), bias in bqm.quadratic.items() for key in [(u, v), (v, u)]}
    return halves | {(v, v): bias for v, bias in bqm.linear.items()}


def as_coo(bqm, path, header=True):
    path.write_text(coo.dumps(bqm, vartype_header=header))
    return path


def as_lp(bqm, path):
    binary = bqm.change_vartype("BINARY", inplace=False)
    binary.relabel_variables({v: f"x{v}" for v in bqm.variables})
    path.write_text(dimod.lp.dumps(dimod.CQM.from_bqm(binary)))
    return path


def as_binary_file(bqm, path):
    with bqm.to_file() as file:
        path.write_bytes(file.read())
    return path


FORMS = {  # and whether each keeps the offset
    "model": (lambda bqm, _: bqm, True),
    "graph": (lambda bqm, _: dimod.to_networkx_graph(bqm), True),
    "graph with own names": (lambda bqm, _: dimod.to_networkx_graph(bqm, "h", "J"), True),
    "copied graph": (lambda bqm, _: dimod.to_networkx_graph(bqm).copy(), False),
    "dicts": (as_dicts, False),
    "coo": (as_coo, False),
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("form", FORMS)
def test_a_dimod_model_keeps_every_energy(form, tmp_path):
    convert, keeps_offset = FORMS[form]
    for seed in SEEDS:
        bqm, kind = random_model(seed)
        problem = mlift.read(convert(bqm, tmp_path / "model"), kind)
        for values in itertools.product(sorted(bqm.vartype.value), repeat=len(bqm.variables)):
            energy = bqm.energy(dict(zip(problem.labels, values, strict=True)))
            assert problem.objective(np.array(values)) == energy - bqm.offset * (not keeps_offset)


@pytest.mark.parametrize(
    ("write", "message"), [(as_lp, "an LP file"), (as_binary_file, "dimod model")]
)
def test_dimods_other_files_are_refused_by_name(write, message, tmp_path):
    with pytest.raises(mlift.InputError, match=message):
        mlift.read(write(random_model(1)[0], tmp_path / "model"), "qubo")


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", [1, 2])
def test_solve_takes_the_kind_from_dimod_and_aims_at_its_energy(seed):
    bqm, kind = random_model(seed)
    lowest = dimod.ExactSolver().sample(bqm).first.energy
    for source in (bqm, dimod.to_networkx_graph(bqm)):
        result = mlift.solve(source, target=lowest, seed=0)
        assert (result.objective, result.stopped) == (lowest, "target reached")
        assert bqm.energy(result.solution) == lowest
    with pytest.raises(mlift.InputError, match=f"of kind {kind}"):
        mlift.solve(bqm, "ising" if kind == "qubo" else "qubo")


def test_a_bare_dict_needs_its_kind():
    with pytest.raises(mlift.InputError, match="say what to optimise"):
        mlift.solve({(0, 1): 1})
    assert mlift.solve({(0, 1): 1}, "ising").objective == -1
    assert mlift.solve(([2, 0], {(0, 1): 1})).solution == {0: -1, 1: 1}
