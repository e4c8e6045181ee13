import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import mlift

UPPER = np.array([[0.5, 2, 0], [0, 0, -1], [0, 0, 0]])
SYMMETRIC = UPPER + np.triu(UPPER, 1).T


@pytest.mark.parametrize(
    "source",
    [
        UPPER,
        SYMMETRIC,
        UPPER.tolist(),
        sparse.csr_array(SYMMETRIC),
        sparse.coo_matrix(UPPER),
        nx.Graph(SYMMETRIC),
        nx.DiGraph(SYMMETRIC),
    ],
    ids=lambda source: type(source).__name__,
)
def test_arrays_matrices_and_graphs_pose_the_same_problem(source):
    assert mlift.solve(source, "ising", sweeps=20).solution == {0: 1, 1: 1, 2: -1}
    assert mlift.solve(source, "maxcut", sweeps=20).objective == 2
    assert (mlift.lift(source, 1).to_sparse().toarray() == SYMMETRIC - np.diag([0.5, 0, 0])).all()


def test_a_qubo_matrix_is_x_q_x():
    q = np.random.default_rng(0).normal(size=(6, 6))
    states = (np.arange(64)[:, None] >> np.arange(6)) & 1
    values = np.einsum("si,ij,sj->s", states, q, states)
    assert mlift.solve(q, "qubo", sweeps=50).objective == pytest.approx(values.min())
    assert mlift.solve(q, "qubo", maximize=True, sweeps=50).objective == pytest.approx(values.max())


def test_a_table_keeps_its_labels():
    table = pd.DataFrame(SYMMETRIC, index=list("cab"), columns=list("cab"))
    assert mlift.solve(table, sweeps=20).solution == {"c": 1, "a": 1, "b": -1}


@pytest.mark.parametrize(
    ("source", "problem", "message"),
    [
        (np.ones((2, 3)), "ising", "square"),
        ([[0, 1], [2, 0]], "maxcut", "1.0 one way and 2.0 the other"),
        ([[np.nan]], "qubo", "finite"),
        (np.eye(2) * 1j, "qubo", "complex"),
        (nx.path_graph(2), None, "say what to optimise"),
        (nx.path_graph(2), "coloring", "colors"),
        (object(), "ising", "cannot take an object of type object: pass a file"),
    ],
)
def test_bad_sources_are_refused(source, problem, message):
    with pytest.raises(mlift.InputError, match=message):
        mlift.solve(source, problem)
