"""The Ising model, H(s) = −Σ J_ij s_i s_j − Σ h_i s_i with s_i = ±1."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mlift.errors import InputError
from mlift.problems.graph import Graph, edge_keys, refuse_rounding

MAX_TOTAL_WEIGHT = 1e300  # leaves room to double a sum of weights


class Ising(Graph):
    """The Ising model H(s) = −Σ J_ij s_i s_j − Σ h_i s_i, over spins s_i = ±1.

    Its Gibbs law, P(s) ∝ exp(−β H(s)), is the Ising case of the paper's Eq. 1 (Section II A).

    A positive coupling favours equal spins. An edge that is listed more than once, in either
    direction, gets the sum of its couplings; edges whose coupling is zero are dropped.

    Args:
        size: the number of spins, which are numbered from 0.
        edges: pairs of spins.
        couplings: J, one for each edge.
        fields: h, one for each spin. They are zero unless given.

    Examples:
        >>> triangle = mlift.Ising(3, [(0, 1), (1, 2), (0, 2)], couplings=[1, 1, -1])
        >>> float(triangle.energy([1, 1, 1]))
        -1.0
    """

    def __init__(
        self, size: int, edges: ArrayLike, couplings: ArrayLike, fields: ArrayLike | None = None
    ) -> None:
        keys, positions = np.unique(edge_keys(size, edges), return_inverse=True)
        weights = _checked_weights("couplings", couplings, len(positions))
        merged = np.bincount(positions, weights, len(keys)).astype(np.float64)
        self._set_edges(size, keys[merged != 0])
        self.couplings = merged[merged != 0]
        self.fields = np.zeros(size) if fields is None else _checked_weights("fields", fields, size)
        self.couplings.flags.writeable = self.fields.flags.writeable = False

    def arrays(self) -> dict[str, Any]:
        return super().arrays() | {"couplings": self.couplings, "fields": self.fields}

    @property
    def edge_weights(self) -> NDArray[np.float64]:
        return self.couplings

    def as_bonds(self) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """The ends and weights of all terms. A field is a bond to one more spin, which is up."""
        held = np.flatnonzero(self.fields).astype(np.int32)
        pinned = np.column_stack([held, np.full_like(held, self.size)])
        return np.vstack([self.edges, pinned]), np.append(self.couplings, self.fields[held])

    @cached_property
    def resolution(self) -> float:  # type: ignore[override]
        """Energies closer than this count as equal. It is 0 for integer weights, whose sums are
        exact."""
        weights = np.abs(np.concatenate([self.couplings, self.fields]))
        total = float(weights.sum())
        return 0.0 if total < 2**52 and (weights == np.rint(weights)).all() else 1e-13 * total

    def energy(self, spins: ArrayLike) -> NDArray[np.float64]:
        """H of one configuration or of many.

        Args:
            spins: values of +1 or −1, with the last axis running over the spins.

        Returns:
            One energy for each configuration.
        """
        values = self._checked_spins(spins)
        bonds = values[..., self.edges[:, 0]] * values[..., self.edges[:, 1]]
        return 0.0 - (bonds * self.couplings).sum(axis=-1) - (values * self.fields).sum(axis=-1)

    @property
    def floor(self) -> float:
        return -float(np.abs(self.couplings).sum() + np.abs(self.fields).sum())

    def blank(self) -> NDArray[np.int8]:
        return np.ones(self.size, np.int8)

    def shares(self, state: NDArray) -> NDArray[np.float64]:
        low, high = self.edges.T
        return -(np.bincount(low, self.couplings * state[high], self.size) + self.fields) * state

    def flip_costs(self, spins: ArrayLike) -> NDArray[np.float64]:
        """What flipping each spin would add to H: ΔE_i = 2 s_i (h_i + Σ_j J_ij s_j).

        Args:
            spins: as for `energy`.

        Returns:
            An array of the same shape.
        """
        values = self._checked_spins(spins)
        low, high = self.edges.T
        bonds = (self.couplings * (values[..., low] * values[..., high])).ravel()
        firsts = np.arange(0, values.size, max(self.size, 1))[:, None]
        held = sum(np.bincount((firsts + ends).ravel(), bonds, values.size) for ends in (low, high))
        return 2 * (np.reshape(held, values.shape) + self.fields * values)

    def _checked_spins(self, spins: ArrayLike) -> NDArray[np.int8]:
        values = np.asarray(spins)
        if values.shape[-1:] != (self.size,) or (np.abs(values) != 1).any():
            raise InputError(f"a configuration must hold {self.size} values, each +1 or -1")
        return values.astype(np.int8, copy=False)


def _checked_weights(name: str, values: ArrayLike, count: int) -> NDArray[np.float64]:
    try:
        weights = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be real numbers: {error}") from None
    if weights.shape != (count,):
        raise InputError(f"expected {count} {name}, got an array of shape {weights.shape}")
    refuse_rounding(values, weights)
    if not (np.abs(weights) / MAX_TOTAL_WEIGHT).sum() <= 1:
        raise InputError(f"{name} must be finite, and add up to less than {MAX_TOTAL_WEIGHT:g}")
    return weights
