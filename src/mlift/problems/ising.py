"""The Ising model, H(s) = −Σ J_ij s_i s_j − Σ h_i s_i with s_i = ±1."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mlift.errors import InputError, require_count

MAX_SPINS = 100_000_000
MAX_TOTAL_WEIGHT = 1e300  # leaves room to double a sum of weights


class Adjacency(NamedTuple):
    """Both directions of every edge, sorted by the spin that reads and then by the one it reads."""

    starts: NDArray[np.int64]  # spin i reads along the directed edges starts[i] to starts[i + 1]
    readers: NDArray[np.int32]
    sources: NDArray[np.int32]
    edges: NDArray[np.int32]  # the undirected edge behind each directed one


class Ising:
    """An Ising problem on `size` spins, with one coupling per edge.

    A positive coupling favours equal spins. An edge that is listed more than once, in either
    direction, gets the sum of its couplings; edges whose coupling is zero are dropped.
    """

    def __init__(
        self, size: int, edges: ArrayLike, couplings: ArrayLike, fields: ArrayLike | None = None
    ) -> None:
        require_count("size", size, minimum=0)
        if size > MAX_SPINS:
            raise InputError(f"{size:,} spins are more than the limit of {MAX_SPINS:,}")
        pairs = _checked_edges(edges, size)
        weights = _checked_weights("couplings", couplings, len(pairs))
        keys, positions = np.unique(
            pairs.min(axis=1) * size + pairs.max(axis=1), return_inverse=True
        )
        merged = np.bincount(positions, weights, len(keys)).astype(np.float64)

        self.size = int(size)
        self.edges = np.column_stack(np.divmod(keys[merged != 0], size)).astype(np.int32)
        self.couplings = merged[merged != 0]
        self.fields = np.zeros(size) if fields is None else _checked_weights("fields", fields, size)
        for array in (self.edges, self.couplings, self.fields):
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"<Ising: {self.size} spins, {len(self.edges)} edges>"

    @cached_property
    def adjacency(self) -> Adjacency:
        low, high = self.edges.T
        readers, sources = np.concatenate([high, low]), np.concatenate([low, high])
        # The edges are sorted, so a stable sort by reader also sorts each reader's sources.
        order = np.argsort(readers.astype(np.min_scalar_type(self.size)), kind="stable")
        starts = np.concatenate([[0], np.cumsum(np.bincount(readers, minlength=self.size))])
        edges = np.tile(np.arange(len(low), dtype=np.int32), 2)[order]
        return Adjacency(starts, readers[order], sources[order], edges)

    @cached_property
    def resolution(self) -> float:
        """Energies closer than this count as equal. Whole weights add exactly, so theirs is 0."""
        weights = np.abs(np.concatenate([self.couplings, self.fields]))
        total = float(weights.sum())
        return 0.0 if total < 2**52 and (weights == np.rint(weights)).all() else 1e-13 * total

    def energy(self, spins: ArrayLike) -> NDArray[np.float64]:
        """H of each configuration; the last axis of `spins` runs over the spins."""
        values = self._checked_spins(spins)
        bonds = values[..., self.edges[:, 0]] * values[..., self.edges[:, 1]]
        return 0.0 - (bonds * self.couplings).sum(axis=-1) - (values * self.fields).sum(axis=-1)

    def flip_costs(self, spins: ArrayLike) -> NDArray[np.float64]:
        """What flipping each spin of one configuration would add to H."""
        values = self._checked_spins(spins)
        low, high = self.edges.T
        bonds = self.couplings * (values[low] * values[high])
        held = np.bincount(low, bonds, self.size) + np.bincount(high, bonds, self.size)
        return 2 * (held + self.fields * values)

    def _checked_spins(self, spins: ArrayLike) -> NDArray[np.int8]:
        values = np.asarray(spins)
        if values.shape[-1:] != (self.size,) or (np.abs(values) != 1).any():
            raise InputError(f"a configuration must hold {self.size} values, each +1 or -1")
        return values.astype(np.int8, copy=False)


def _checked_edges(edges: ArrayLike, size: int) -> NDArray[np.int64]:
    pairs = np.asarray(edges)
    if pairs.size == 0:
        return np.empty((0, 2), np.int64)
    if pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
        raise InputError("edges must be pairs of whole numbers")
    if pairs.min() < 0 or pairs.max() >= size:
        raise InputError(f"edges must join spins numbered from 0 to {size - 1}")
    if (loops := pairs[pairs[:, 0] == pairs[:, 1]]).size:
        raise InputError(f"spin {loops[0, 0]} is coupled to itself")
    return pairs.astype(np.int64, order="F")


def _checked_weights(name: str, values: ArrayLike, count: int) -> NDArray[np.float64]:
    try:
        weights = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be real numbers: {error}") from None
    if weights.shape != (count,):
        raise InputError(f"expected {count} {name}, got an array of shape {weights.shape}")
    if not (np.abs(weights) / MAX_TOTAL_WEIGHT).sum() <= 1:
        raise InputError(f"{name} must be finite, and add up to less than {MAX_TOTAL_WEIGHT:g}")
    return weights
