"""A generated instance of each kind that `solve` takes, modelled on the field's hard files."""

import itertools
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mlift.formats.reading import read
from mlift.problems import hidden
from mlift.problems.constraints import Colouring, MostProbable, Satisfiability
from mlift.problems.generators import regular_edges
from mlift.problems.graph import Graph
from mlift.problems.ising import Ising
from mlift.problems.problem import Problem
from mlift.problems.sets import IndependentSet

Rng = np.random.Generator


def _seed(rng: Rng) -> int:
    return int(rng.integers(2**31))


def torus(rng: Rng, sides: tuple[int, ...] = (100, 140)) -> Problem:
    graph = nx.convert_node_labels_to_integers(nx.grid_graph(sides, periodic=True))
    signs = rng.choice([-1, 1], graph.number_of_edges()).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, signs, strict=True)), "weight")
    return read(graph, "maxcut")


def gaussian_lattice(rng: Rng, sides: tuple[int, ...] = (64, 64)) -> Problem:
    graph = nx.convert_node_labels_to_integers(nx.grid_graph(sides, periodic=True))
    couplings = rng.normal(size=graph.number_of_edges())
    return read(Ising(len(graph), list(graph.edges), couplings), "ising")


def chimera(rng: Rng, side: int = 16) -> Problem:
    """D-Wave's lattice of complete bipartite cells. A few couplings are much stronger than the
    rest, and tie spins into droplets that single flips cannot turn."""
    spins = np.arange(8 * side**2).reshape(side, side, 2, 4)
    within = np.broadcast_arrays(spins[:, :, 0, :, None], spins[:, :, 1, None, :])
    down, across = (spins[:-1, :, 0], spins[1:, :, 0]), (spins[:, :-1, 1], spins[:, 1:, 1])
    edges = np.vstack([np.stack(ends, -1).reshape(-1, 2) for ends in (within, down, across)])
    couplings = rng.uniform(-1, 1, len(edges)) * np.where(rng.random(len(edges)) < 0.1, 5, 1)
    return read(Ising(spins.size, edges, couplings, rng.uniform(-0.1, 0.1, spins.size)), "ising")


def sparse_cut(rng: Rng, size: int = 5000) -> Problem:
    return read(nx.gnm_random_graph(size, 5 * size // 2, seed=_seed(rng)), "maxcut")


def dense_qubo(rng: Rng, size: int = 800) -> Problem:
    return read(np.triu(rng.integers(-100, 101, (size, size))), "qubo")


def sparse_set(rng: Rng, size: int = 50_000) -> Problem:
    return read(nx.gnm_random_graph(size, 3 * size, seed=_seed(rng)), "mis")


def papers_set(rng: Rng, size: int = 5000, degree: int = 100) -> Problem:
    return IndependentSet(range(size), Graph(size, regular_edges(size, degree, _seed(rng))))


def _network(rng: Rng, size: int) -> Graph:
    """Chung and Lu's graph, with four edges to a vertex and degrees whose density falls as d⁻³."""
    weights = rng.permutation(np.arange(1, size + 1) ** -0.5)
    ends = rng.choice(size, (4 * size, 2), p=weights / weights.sum())
    return Graph(size, ends[ends[:, 0] != ends[:, 1]])


def network_set(rng: Rng, size: int = 200_000) -> Problem:
    return IndependentSet(range(size), _network(rng, size))


def network_colouring(rng: Rng, size: int = 200_000) -> Problem:
    return Colouring(range(size), _network(rng, size), 3)


def hidden_colouring(rng: Rng, size: int = 10_000, degree: float = 17.2) -> Problem:
    return Colouring(range(size), hidden.hide(hidden.colouring(5, degree), size, _seed(rng))[0], 5)


def hidden_set(rng: Rng, groups: int = 45) -> Problem:
    """Model RB of Xu and Li at its threshold. A largest set has one vertex of each group."""
    each = round(groups**0.8)
    members, graph = rng.integers(each, size=groups), nx.Graph()
    for group in range(groups):
        graph.add_edges_from(itertools.combinations(range(group * each, (group + 1) * each), 2))
    for _ in range(round(0.8 / np.log(4 / 3) * groups * np.log(groups))):
        a, b = rng.choice(groups, 2, replace=False)
        pairs = np.delete(np.arange(each**2), members[a] * each + members[b])
        pairs = rng.choice(pairs, each**2 // 4, replace=False)
        graph.add_edges_from(
            np.column_stack([a * each + pairs // each, b * each + pairs % each]).tolist()
        )
    return read(graph, "mis")


def _formula(size: int, clauses: list[NDArray], weights: NDArray) -> Problem:
    starts = np.cumsum([0, *map(len, clauses)])
    return Satisfiability(size, starts, np.concatenate(clauses), np.asarray(weights, float))


def random_formula(rng: Rng, size: int = 5000, density: float = 4.2, length: int = 3) -> Problem:
    clauses = [
        (rng.choice(size, length, replace=False) + 1) * rng.choice([-1, 1], length)
        for _ in range(round(density * size))
    ]
    return _formula(size, clauses, np.ones(len(clauses)))


def factoring(rng: Rng, bits: int = 12) -> Problem:
    """The circuit that multiplies two numbers, with the product of two primes as its output."""
    names, clauses = itertools.count(2), [[-1]]  # variable 1 is false

    def gate(function: Callable[..., int], *inputs: int) -> int:
        output = next(names)
        for row in itertools.product([0, 1], repeat=len(inputs)):
            others = [name * (1 - 2 * bit) for name, bit in zip(inputs, row, strict=True)]
            clauses.append([*others, output * (2 * function(*row) - 1)])
        return output

    left, right = ([next(names) for _ in range(bits)] for _ in range(2))
    total = [1] * (2 * bits)
    for shift, digit in enumerate(right):
        carry = 1
        for place, other in enumerate(left, shift):
            terms = total[place], gate(min, digit, other), carry
            total[place] = gate(lambda *row: sum(row) % 2, *terms)
            carry = gate(lambda *row: sum(row) // 2, *terms)
        total[shift + bits] = carry
    primes = [n for n in range(2 ** (bits - 1), 2**bits) if (n % np.arange(2, n)).all()]
    product = int(rng.choice(primes, 2).prod())
    clauses += [[name * (2 * (product >> place & 1) - 1)] for place, name in enumerate(total)]
    return _formula(next(names) - 1, list(map(np.array, clauses)), np.ones(len(clauses)))


def set_cover(rng: Rng, size: int = 2000, rows: int = 500) -> Problem:
    """As weighted MaxSAT: each row needs one of its columns, and a column has a price."""
    hard = [rng.choice(size, size // 50, replace=False) + 1 for _ in range(rows)]
    soft = list(-np.arange(1, size + 1)[:, None])
    return _formula(size, hard + soft, np.append(np.full(rows, np.inf), rng.integers(10, 31, size)))


def dense_colouring(rng: Rng, size: int = 500, colours: int = 49) -> Problem:
    return read(nx.gnp_random_graph(size, 0.5, seed=_seed(rng)), "coloring", colors=colours)


def sparse_colouring(rng: Rng, size: int = 3000) -> Problem:
    """Five colours, at a degree where local search only just fails."""
    return read(nx.gnm_random_graph(size, 19 * size // 3, seed=_seed(rng)), "coloring", colors=5)


def grid_of_tables(rng: Rng, side: int = 40, values: int = 5) -> Problem:
    """A Markov random field on a square lattice, with a random table on each edge."""
    edges = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges)
    tables = rng.lognormal(size=(len(edges), values**2))
    return MostProbable(np.full(side**2, values), list(edges), list(tables))


def segmentation(rng: Rng, patches: int = 2000, classes: int = 21) -> Problem:
    """Patches of an image each get a class. Noisy scores favour the true one, and neighbours that
    look alike pay for differing."""
    from scipy.spatial import Delaunay  # slow to import

    points, objects = rng.random((patches, 2)), rng.random((patches // 40, 2))
    nearest = np.linalg.norm(points[:, None] - objects, axis=2).argmin(axis=1)
    truth = rng.integers(classes, size=len(objects))[nearest]
    sides = Delaunay(points).simplices[:, [0, 1, 1, 2, 0, 2]].reshape(-1, 2)
    edges = np.unique(np.sort(sides), axis=0)
    scores = rng.normal(size=(patches, classes)) + (truth[:, None] == np.arange(classes))
    likeness = rng.uniform(0, 1.2, len(edges)) * np.where(np.ptp(truth[edges], axis=1), 0.6, 1)
    tables = [*np.exp(scores), *np.exp(np.outer(likeness, np.eye(classes).ravel()))]
    return MostProbable(np.full(patches, classes), [*np.arange(patches)[:, None], *edges], tables)


def pedigree(rng: Rng, people: int = 40, loci: int = 8, alleles: int = 4) -> Problem:
    """Genetic linkage. A child's allele copies one of a parent's two, a switch says which, and
    neighbouring loci mostly switch alike. The unordered genotypes of the younger half are known."""
    truth, domains = list[int](), list[int]()
    scopes, tables = list[NDArray](), list[NDArray]()

    def variable(value: Any, domain: int) -> int:
        truth.append(value)
        domains.append(domain)
        return len(truth) - 1

    def factor(table: NDArray, *scope: int) -> None:
        scopes.append(np.array(scope))
        tables.append(table.ravel().astype(float))

    first, second, switch, own = np.indices([alleles, alleles, 2, alleles])
    copying, shares = own == np.where(switch, second, first), rng.dirichlet([3] * alleles, loci)
    genes, founders = np.empty((people, loci, 2), int), people // 5
    for person, side in itertools.product(range(people), range(2)):
        parent, side_now = 2 * rng.integers(max(person, 2) // 2) + side, rng.integers(2)
        for locus in range(loci):
            if person < founders:
                genes[person, locus, side] = variable(rng.choice(alleles, p=shares[locus]), alleles)
                factor(shares[locus], len(truth) - 1)
                continue
            side_now ^= rng.random() < 0.1
            chooser = variable(side_now, 2)
            if locus:
                factor(np.array([0.9, 0.1, 0.1, 0.9]), chooser - 2, chooser)
            genes[person, locus, side] = variable(truth[genes[parent, locus, side_now]], alleles)
            factor(copying, *genes[parent, locus], chooser, chooser + 1)
    for pair in genes[people // 2 :].reshape(-1, 2):
        seen = np.zeros((alleles, alleles))
        seen[truth[pair[0]], truth[pair[1]]] = seen[truth[pair[1]], truth[pair[0]]] = 1
        factor(seen, *pair)
    return MostProbable(np.array(domains), scopes, tables)


def diagnosis(rng: Rng, causes: int = 400, findings: int = 150, each: int = 12) -> Problem:
    """A noisy-OR network, written as chains of OR gates. Every finding has been seen."""
    scopes = list(np.arange(causes)[:, None])
    tables = [np.array([1 - prior, prior]) for prior in 10 ** rng.uniform(-4, -1, causes)]
    for _ in range(findings):
        scopes.append(np.array([len(scopes)]))
        tables.append(np.array([1 - 1e-5, 1e-5]))  # the leak
        for cause in rng.choice(causes, each, replace=False):
            scopes.append(np.array([len(scopes) - 1, cause, len(scopes)]))
            fails = rng.uniform(0.1, 0.9)
            tables.append(np.array([1, 0, fails, 1 - fails, 0, 1, 0, 1]))
        tables[-1][::2] = 0
    return MostProbable(np.full(len(scopes), 2), scopes, tables)


def _penalised(objective: NDArray, rows: NDArray, totals: NDArray, penalty: float) -> Problem:
    """The QUBO xᵀ·objective·x + penalty · |rows·x − totals|², less its constant."""
    squares = rows.T @ rows - np.diag(2 * totals @ rows)
    return read(objective + penalty * squares, "qubo")


def cardinality_qubo(rng: Rng, size: int = 200, chosen: int = 40) -> Problem:
    costs = np.triu(rng.integers(-50, 51, (size, size)))
    return _penalised(costs, np.ones((1, size)), np.array([chosen]), 25 * chosen)


def assignment_qubo(rng: Rng, places: int = 16) -> Problem:
    """A travelling salesman, with a variable for each city at each place of the tour."""
    points, eye, ones = rng.random((places, 2)), np.eye(places), np.ones(places)
    distances = np.rint(100 * np.linalg.norm(points - points[:, None], axis=2))
    rows = np.vstack([np.kron(eye, ones), np.kron(ones, eye)])
    lengths = np.kron(distances, np.roll(eye, 1, axis=1))
    return _penalised(lengths, rows, np.ones(2 * places), 2 * distances.max())


def budget_qubo(rng: Rng, items: int = 50, periods: int = 12, bits: int = 4) -> Problem:
    """In each period, slack bits turn two limits into equations: on the number of items held, and
    on their signed sum. Items have returns and risks, and each change has a price."""
    size, powers = items + 2 * bits, 2 ** np.arange(bits)
    changes = np.diff(np.eye(periods), axis=0)
    objective = np.kron(changes.T @ changes, np.diag(60.0 * (np.arange(size) < items)))
    for period in range(periods):
        loadings, own = rng.normal(size=(items, 4)), slice(period * size, period * size + items)
        returns = rng.normal(100, 100, items)
        objective[own, own] += np.rint(10 * loadings @ loadings.T - np.diag(returns))
    limits = np.block(
        [[np.ones(items), powers, 0 * powers], [rng.choice([-1, 1], items), 0 * powers, powers]]
    )
    totals = np.tile([2**bits - 4, 2 ** (bits - 1)], periods)
    return _penalised(objective, np.kron(np.eye(periods), limits), totals, 1e6)


def products_qubo(rng: Rng, length: int = 30) -> Problem:
    """A binary sequence with low autocorrelations (LABS). Each product of two bits is a variable of
    its own, which Rosenberg's penalty holds to that product."""
    pairs = list(itertools.combinations(range(length), 2))
    size = length + len(pairs)
    correlations, overlaps = np.zeros((length, size)), np.zeros(length)
    penalties = np.zeros((size, size))
    for product, (a, b) in enumerate(pairs, length):
        correlations[b - a, [product, a, b]] += 4, -2, -2  # s_a s_b, less 1
        overlaps[b - a] += 1
        penalties[[a, a, b, product], [b, product, product, product]] += 1, -2, -2, 3
    squares = correlations.T @ correlations + np.diag(2 * overlaps @ correlations)
    matrix, order = squares + 10 * length**2 * penalties, rng.permutation(size)
    rows, columns = np.nonzero(matrix := matrix[order][:, order])
    terms = dict(
        zip(zip(rows.tolist(), columns.tolist(), strict=True), matrix[rows, columns], strict=True)
    )
    return read((terms, float(overlaps @ overlaps)), "qubo")
