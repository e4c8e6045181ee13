"""Belief propagation with block mixing, on a given Ising problem.

A message is a cavity field h^(j→i) for each of B blocks. Messages are arrays indexed by
[directed edge, block], with the edges (i, j) sorted by the receiver i and then by the sender j.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.special import expit, log_expit, logsumexp

from mlift.errors import InputError, require_count
from mlift.lifting.mixing import row_stochastic
from mlift.problems.ising import Ising

Messages = NDArray[np.float64]


class FixedPoint(NamedTuple):
    messages: Messages
    converged: bool
    iterations: int
    change: float  # the largest |F(h) − h| in the last iteration


class MixedBP:
    """The map h⁺ = damping · h + (1 − damping) · F(h), with F(h)^(i→j) = h_i + Σ_(k≠j) u^(k→i).

    At finite β the kernel mixes magnetisations: tanh βu_b = tanh βJ · Σ_c Q_bc tanh βh_c.
    At β = ∞ it mixes fields: u_b = (|J + H_b| − |J − H_b|) / 2 with H = Qh. Both are as the paper
    prints them; for unequal blocks the second is not the limit of the first. The paper's η is
    1 − damping, and no kernel means ordinary BP. The kernel's rows are scaled to add up to 1.
    """

    def __init__(
        self, problem: Ising, beta: float, kernel: ArrayLike | None = None, damping: float = 0.0
    ) -> None:
        if not isinstance(problem, Ising):
            raise InputError(f"belief propagation needs an Ising problem, not {problem!r}")
        if not beta > 0:
            raise InputError(f"beta must be greater than 0, not {beta!r}")
        if not 0 <= damping < 1:
            raise InputError(f"damping must be at least 0 and below 1, not {damping!r}")
        self.problem, self.beta, self.damping = problem, float(beta), damping
        self.kernel = row_stochastic([[1.0]] if kernel is None else kernel)
        self._mixes = not np.array_equal(self.kernel, np.eye(len(self.kernel)))
        adjacency, edges = problem.adjacency, 2 * len(problem.edges)
        self.shape = (edges, len(self.kernel))
        self._couplings = problem.couplings[adjacency.edges][:, None]
        self._arriving = csr_array(
            (np.ones(edges), np.arange(edges), adjacency.starts), shape=(problem.size, edges)
        )

    def step(self, messages: ArrayLike) -> Messages:
        """One parallel update. Messages with a single block stand for equal blocks."""
        current = self._checked(messages)
        biases = self._biases(self._mixed(current))
        totals = self.problem.fields[:, None] + self._arriving @ biases
        updated = totals[self.problem.adjacency.sources] - biases[self.problem.reverses]
        return self.damping * current + (1 - self.damping) * updated

    def run(
        self, start: ArrayLike | None = None, max_iterations: int = 1000, tolerance: float = 1e-10
    ) -> FixedPoint:
        """Iterate from `start`, or from zero fields, until no message wants to move."""
        require_count("max_iterations", max_iterations)
        messages = np.zeros(self.shape) if start is None else self._checked(start)
        for iteration in range(1, max_iterations + 1):
            previous, messages = messages, self.step(messages)
            change = float(np.abs(messages - previous).max(initial=0)) / (1 - self.damping)
            if change <= tolerance:
                return FixedPoint(messages, True, iteration, change)
        return FixedPoint(messages, False, max_iterations, change)

    def local_fields(self, messages: ArrayLike) -> NDArray[np.float64]:
        """h_i + Σ_k u^(k→i), indexed by [spin, block]."""
        biases = self._biases(self._mixed(self._checked(messages)))
        return self.problem.fields[:, None] + self._arriving @ biases

    def magnetisations(self, messages: ArrayLike) -> NDArray[np.float64]:
        """The marginals ⟨s_i⟩, indexed by [spin, block]."""
        fields = self.local_fields(messages)
        return np.sign(fields) if math.isinf(self.beta) else np.tanh(self.beta * fields)

    def free_energy(self, messages: ArrayLike) -> float:
        """The Bethe free energy of one layer, βF = Σ_(ij) ln Z_ij − (1/B) Σ_i Σ_b ln Z_ib.

        Z_ij is the mean over blocks, so that equal blocks give the ordinary Bethe value, and its
        logarithm is averaged over the two directions. At β = ∞ this is the Bethe energy.
        """
        messages = self._checked(messages)
        mixed, couplings = self._mixed(messages), self._couplings
        # ln p̂(s) / β = shift + s·u, for the message that arrives along each edge.
        biases = self._biases(mixed)
        both = self._soft_abs(couplings + mixed) + self._soft_abs(couplings - mixed)
        shifts = both / 2 - self._soft_abs(mixed)
        sites = self._arriving @ shifts + self._soft_abs(self.local_fields(messages))
        leaving = messages[self.problem.reverses]
        links = shifts + self._soft_abs(leaving + biases) - self._soft_abs(leaving)
        if math.isinf(self.beta):
            per_edge = links.max(axis=1)
        else:
            per_edge = np.logaddexp.reduce(self.beta * links, axis=1) - np.log(self.shape[1])
            per_edge /= self.beta
        return float(per_edge.sum() / 2 - sites.mean(axis=1).sum())

    def _checked(self, messages: ArrayLike) -> Messages:
        array = np.asarray(messages, dtype=np.float64)
        array = array[:, None] if array.ndim == 1 else array
        if array.shape not in (self.shape, (self.shape[0], 1)):
            raise InputError(f"messages must have the shape {self.shape}, not {array.shape}")
        return np.broadcast_to(array, self.shape)

    def _soft_abs(self, fields: NDArray) -> NDArray[np.float64]:
        """ln(2 cosh βx) / β, which tends to |x|."""
        size = np.abs(fields)
        if math.isinf(self.beta):
            return size
        return size + np.log1p(np.exp(-2 * (self.beta * size))) / self.beta

    def _biases(self, mixed: NDArray) -> Messages:
        return (
            self._soft_abs(self._couplings + mixed) - self._soft_abs(self._couplings - mixed)
        ) / 2

    def _mixed(self, messages: Messages) -> Messages:
        """The field H that each block reads."""
        if not self._mixes:
            return messages
        if math.isinf(self.beta):
            return messages @ self.kernel.T
        # tanh βh rounds to ±1 long before the chances of up and down lose their digits.
        odds = 2 * self.beta * messages
        return (self._log_chances(odds) - self._log_chances(-odds)) / (2 * self.beta)

    def _log_chances(self, odds: NDArray) -> NDArray[np.float64]:
        chances = expit(odds) @ self.kernel.T
        logs = np.log(np.maximum(chances, 1e-290))
        if (tiny := (chances < 1e-290).any(axis=1)).any():
            logs[tiny] = logsumexp(log_expit(odds[tiny])[:, None, :], axis=2, b=self.kernel)
        return logs
