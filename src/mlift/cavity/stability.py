"""Small differences δ between blocks, near messages h̄ on which all blocks agree."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.optimize import brentq
from scipy.sparse.linalg import eigs

from mlift.cavity.propagation import MixedBP, finite_fields, require_damping
from mlift.errors import InputError
from mlift.lifting.mixing import ring_matrix, row_stochastic, second_singular_value
from mlift.problems.ising import Ising

_MOST_EDGES_FOR_ALL_MODES = 1500
_LEADING_MODES = 24


class Modes(NamedTuple):
    """The ways in which blocks can differ, indexed by [mode j of the graph, mode k of the kernel].

    The real part of each obeys the heavy-ball recurrence
    δ(t+1) = (1 − step + momentum) δ(t) − momentum δ(t−1), which is the paper's Nesterov-like
    acceleration (its Section IV E, and its appendix "Momentum in BP"). `Linearisation.modes`
    returns them.

    Attributes:
        multipliers: μ_jk = (1 − η) + η ν_j φ_k, from the eigenvalues ν of WK and φ of Q.
        lifetimes: −1 / ln |μ|, which is infinite for a mode that does not decay.
        momentum: |μ|².
        step: |1 − μ|².

    Examples:
        >>> triangle = mlift.Ising(3, [(0, 1), (1, 2), (0, 2)], couplings=[1, 1, 1])
        >>> theory = mlift.cavity.Linearisation(triangle, beta=1, messages=np.zeros(6))
        >>> theory.modes(mlift.cavity.ring(4, width=1)).lifetimes.shape
        (6, 3)
    """

    multipliers: NDArray[np.complex128]
    lifetimes: NDArray[np.float64]
    momentum: NDArray[np.float64]
    step: NDArray[np.float64]


class Linearisation:
    """How small differences δ between the blocks of `MixedBP` evolve (the paper's Section IV D).

    Near messages on which all blocks agree, the Jacobian of mixed BP is (WK) ⊗ Q (Eqs. 32 to 35).
    W is the non-backtracking operator on directed edges, and K holds the gains ∂u/∂H at `messages`,
    one field per directed edge. At β = ∞ a gain is sign J where |h| < |J|, and half at the kink.

    Args:
        problem: an `mlift.Ising`.
        beta: the inverse temperature, which may be infinite.
        messages: the cavity fields of one block, as `MixedBP` orders them.

    Attributes:
        operator: WK, as a sparse matrix.

    Examples:
        On a single loop with no fields, every eigenvalue has the size tanh βJ.

        >>> triangle = mlift.Ising(3, [(0, 1), (1, 2), (0, 2)], couplings=[1, 1, 1])
        >>> theory = mlift.cavity.Linearisation(triangle, beta=1, messages=np.zeros(6))
        >>> bool(np.isclose(theory.spectral_radius, np.tanh(1)))
        True
    """

    def __init__(self, problem: Ising, beta: float, messages: ArrayLike) -> None:
        edges = MixedBP(problem, beta).shape[0]
        self.beta, self._fields = beta, finite_fields("messages", messages).ravel()
        if len(self._fields) != edges:
            raise InputError(f"expected {edges} messages of one block, not {len(self._fields)}")
        adjacency, numbers = problem.adjacency, np.arange(edges)
        self._couplings = problem.couplings[adjacency.edges]

        def ones_at(columns: NDArray, width: int) -> sparse.csr_array:
            return sparse.csr_array((np.ones(edges), (numbers, columns)), shape=(edges, width))

        feeds = (
            ones_at(adjacency.sources, problem.size) @ ones_at(adjacency.readers, problem.size).T
        )
        self.non_backtracking = feeds - ones_at(problem.reverses, edges)
        self.gains = (self._slope(self._couplings) - self._slope(-self._couplings)) / 2
        self.operator = sparse.csr_array(self.non_backtracking @ sparse.diags_array(self.gains))

    def _slope(self, shift: NDArray) -> NDArray[np.float64]:
        fields = self._fields + shift
        return np.sign(fields) if math.isinf(self.beta) else np.tanh(self.beta * fields)

    @cached_property
    def eigenvalues(self) -> NDArray[np.complex128]:
        """Those of WK, largest first: all on up to 1,500 directed edges, else the largest 24."""
        # Edges on no cycle only add zeros, which rounding would blow up, so they are left out.
        self.operator.eliminate_zeros()
        _, parts = sparse.csgraph.connected_components(self.operator, connection="strong")
        cyclic = np.flatnonzero(np.bincount(parts)[parts] > 1)
        core = self.operator[cyclic][:, cyclic]
        if len(cyclic) <= _MOST_EDGES_FOR_ALL_MODES:
            values = np.pad(np.linalg.eigvals(core.toarray()), (0, len(parts) - len(cyclic)))
        else:
            start = np.random.default_rng(0).normal(size=len(cyclic))
            options = {"ncv": 200, "tol": 1e-9, "v0": start, "return_eigenvectors": False}
            values = eigs(core, _LEADING_MODES, **options)
        return values[np.argsort(-np.abs(values), kind="stable")].astype(complex)

    @property
    def spectral_radius(self) -> float:
        """ρ(WK), the largest size of an eigenvalue."""
        return float(np.abs(self.eigenvalues).max(initial=0))

    def contraction(self, kernel: ArrayLike) -> float:
        """The paper's criterion for synchronisation (its Section IV E, Eq. 36).

        Args:
            kernel: the mixing kernel Q.

        Returns:
            ρ(WK) · σ₂(Q), where σ₂ is the second singular value. Below 1, undamped blocks are sure
            to synchronise.
        """
        return self.spectral_radius * second_singular_value(kernel)

    def critical_width(self, blocks: int, drift: float = 0.0) -> float:
        """The width of the ring above which `contraction` stays below 1.

        Args:
            blocks: the number of blocks on the ring.
            drift: its drift.

        Returns:
            The width in blocks. It is 0 if the ring contracts at every width.
        """

        def excess(width: float) -> float:
            return self.contraction(ring_matrix(blocks, width, drift)) - 1

        widths = np.geomspace(0.02, 1000 * blocks, 120)
        expanding = np.flatnonzero([excess(width) >= 0 for width in widths])
        if len(expanding) == 0:
            return 0.0
        last = expanding[-1]
        return float(brentq(excess, *widths[last : last + 2])) if last + 1 < len(widths) else np.inf

    def modes(self, kernel: ArrayLike, damping: float = 0.0) -> Modes:
        """Every mode of `eigenvalues` with each of the B − 1 modes in which blocks differ.

        A step multiplies each by μ_jk = (1 − η) + η ν_j φ_k (the paper's Section IV E, Eq. 37).

        Args:
            kernel: the mixing kernel Q.
            damping: as for `MixedBP`.

        Returns:
            Their multipliers and lifetimes.
        """
        require_damping(damping)
        phases: NDArray = np.linalg.eigvals(row_stochastic(kernel))
        phases = np.delete(phases, np.abs(phases - 1).argmin())
        phases = phases[np.argsort(-np.abs(phases), kind="stable")]
        multipliers: NDArray = damping + (1 - damping) * np.outer(self.eigenvalues, phases)
        sizes = np.abs(multipliers)
        with np.errstate(divide="ignore"):
            lifetimes = np.where(sizes < 1, -1 / np.log(sizes), np.inf)
        return Modes(multipliers, lifetimes, sizes**2, np.abs(1 - multipliers) ** 2)

    def forcing(self, kernel: ArrayLike, deltas: ArrayLike, damping: float = 0.0) -> NDArray:
        """ξ = η / 2B · W (Γ ‖Qδ‖² − Γ′ ‖δ‖²): the push on the block mean, to second order in δ.

        It is the forcing of the paper's Section IV F (Eq. 40), and needs a finite β.

        Args:
            kernel: the mixing kernel Q, which must be doubly stochastic.
            deltas: δ, indexed by [directed edge, block], with zero mean over the blocks.
            damping: as for `MixedBP`.

        Returns:
            ξ, one value for each directed edge.
        """
        q, deltas = row_stochastic(kernel), finite_fields("deltas", deltas)
        require_damping(damping)
        if deltas.shape != (shape := (len(self._fields), len(q))):
            raise InputError(f"deltas must have the shape {shape}, not {deltas.shape}")
        if math.isinf(self.beta) or not np.allclose(q.sum(axis=0), 1):
            raise InputError("the forcing needs a finite beta and a doubly stochastic kernel")
        # The paper's Γ and Γ′, written with the gain α so that they stay finite at large β.
        magnetisations = self._slope(np.zeros(1))
        baseline = 2 * self.beta * magnetisations * self.gains
        coherent = baseline * self.gains * np.tanh(self.beta * self._couplings)
        power = coherent * ((deltas @ q.T) ** 2).sum(axis=1) - baseline * (deltas**2).sum(axis=1)
        return (1 - damping) / (2 * len(q)) * (self.non_backtracking @ power)
