"""The ways in which common tools write a weighted graph: (suffix, keeps weights, write)."""

import networkx as nx
import numpy as np
import pandas as pd
from scipy import io, sparse


def _bare(graph):
    bare = nx.Graph(graph.edges)
    bare.add_nodes_from(graph)
    return bare


def _edges(graph, **columns):
    return nx.to_pandas_edgelist(graph).assign(**columns)


def _numbered(graph):
    return nx.to_pandas_edgelist(nx.convert_node_labels_to_integers(graph))


def _sparse(graph, **options):
    return nx.to_scipy_sparse_array(graph, **options)


TABLES = {
    "edges": (True, _edges),
    "edges with ids": (True, lambda g: _edges(g, id=lambda t: t.index + 100)),
    "bare edges with ids": (False, lambda g: _edges(_bare(g), Id=lambda t: t.index + 100)),
    "bare edges": (False, lambda g: _edges(_bare(g))),
    "edges in another order": (True, lambda g: _edges(g)[["weight", "target", "source"]]),
    "edges under own titles": (True, lambda g: _numbered(g).set_axis(["one", "two", "km"], axis=1)),
    "unnamed floats": (True, lambda g: pd.DataFrame(_numbered(g).to_numpy(float))),
    "adjacency": (True, nx.to_pandas_adjacency),
    "unnamed adjacency": (True, lambda g: pd.DataFrame(nx.to_numpy_array(g))),
}
LAYOUTS = [{}, {"sep": "\t"}, {"sep": ";", "decimal": ","}, {"sep": " "}, {"quoting": 2}]

WRITERS = {
    "edgelist": (".edgelist", True, nx.write_edgelist),
    "edgelist with commas": (".csv", True, lambda g, p: nx.write_edgelist(g, p, delimiter=",")),
    "edgelist, no data": (".txt", False, lambda g, p: nx.write_edgelist(g, p, data=False)),
    "weighted edgelist": (".txt.gz", True, nx.write_weighted_edgelist),
    "adjlist": (".txt", False, nx.write_adjlist),
    "multiline adjlist": (".txt", True, nx.write_multiline_adjlist),
    "gml": (".gml", True, nx.write_gml),
    "graphml": (".graphml.bz2", True, nx.write_graphml),
    "gexf": (".gexf", True, nx.write_gexf),
    "pajek": (".net", True, nx.write_pajek),
    "graph6": (".g6", False, nx.write_graph6),
    "mmwrite": (".mtx", True, lambda g, p: io.mmwrite(p, _sparse(g))),
    "mmwrite, dense": (".mtx", True, lambda g, p: io.mmwrite(p, nx.to_numpy_array(g))),
    "mmwrite, triangle": (".mtx", True, lambda g, p: io.mmwrite(p, sparse.triu(_sparse(g)))),
    "mmwrite, pattern": (".mtx", False, lambda g, p: io.mmwrite(p, _sparse(g), field="pattern")),
    "mmwrite, unsigned": (".mtx", False, lambda g, p: io.mmwrite(p, _sparse(_bare(g), dtype="u8"))),
    "save_npz": (".npz", True, lambda g, p: sparse.save_npz(p, _sparse(g))),
    "save_npz, coo": (".npz", True, lambda g, p: sparse.save_npz(p, _sparse(g, format="coo"))),
    "savemat": (".mat", True, lambda g, p: io.savemat(p, {"A": _sparse(g)})),
    "save": (".npy", True, lambda g, p: np.save(p, nx.to_numpy_array(g))),
    "save, boolean": (".npy", False, lambda g, p: np.save(p, nx.to_numpy_array(g) != 0)),
    "savez": (".npz", True, lambda g, p: np.savez_compressed(p, nx.to_numpy_array(g))),
    "savetxt": (".txt", True, lambda g, p: np.savetxt(p, nx.to_numpy_array(g))),
    "savetxt, csv": (".csv", True, lambda g, p: np.savetxt(p, nx.to_numpy_array(g), "%g", ",")),
    "savetxt, edges": (
        ".txt",
        True,
        lambda g, p: np.savetxt(p, _numbered(g), "%g", header="u v w"),
    ),
    "to_json": (".json", True, lambda g, p: _edges(g).to_json(p)),
    "to_pickle": (".pkl", True, lambda g, p: _edges(g).to_pickle(p)),
}
for title, (weighted, table) in TABLES.items():
    for layout in LAYOUTS:
        for index in (True, False):
            options = layout | {"index": index}
            WRITERS[f"{title}, {options}"] = (
                ".csv" if layout.get("sep") != " " else ".txt",
                weighted,
                lambda g, p, table=table, options=options: table(g).to_csv(p, **options),
            )
WRITERS["edges, no titles"] = (
    ".csv",
    True,
    lambda g, p: _edges(g).to_csv(p, header=False, index=False),
)


def random_graph(seed):
    """No vertex is isolated, since a list of edges could not show it."""
    rng = np.random.default_rng(seed)
    size = rng.choice([2, 3, 4, 5, 8, 12])
    graph = nx.gnp_random_graph(size, rng.uniform(0.3, 0.9), seed=seed)
    graph.add_edges_from((v, (v + 1) % size) for v in list(nx.isolates(graph)))
    choices = [[1], [1, 2, 3, 5], [-1, 1], [0.5, -2.25, 1.125, 3.0]][seed % 4]
    for *_, data in graph.edges(data=True):
        data["weight"] = choices[rng.integers(len(choices))]
    names = [range(size), range(1, size + 1), rng.permutation(50).tolist(), "abcdefghpqrs"]
    names = [*names, [f"city{n}" for n in range(size)]][seed // 4 % 5]
    return nx.relabel_nodes(graph, dict(zip(graph, names, strict=False)))
