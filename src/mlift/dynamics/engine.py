"""Choosing a kernel for a lift, and building the tables that it reads."""

import copy
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mlift.dynamics import lanes, noise, packed, sweeps
from mlift.dynamics.sweeps import Batch
from mlift.errors import InputError
from mlift.lifting.lift import Lift
from mlift.threads import Watcher, in_chunks

_MOST_PACKED_SITES = 20_000  # at 64 bytes each, more would leave the cache


class Engine:
    """Simulates batches of runs on one lift.

    Every kernel samples the same law. The one that should finish `runs` runs soonest is chosen,
    from the problem alone, unless `kind` names one: "packed" or "lanes".
    """

    def __init__(self, lift: Lift, runs: int | None, kind: str | None = None) -> None:
        problem = lift.problem
        self.size = problem.size

        # A field is a bond to the pinned spin that ends each layer, and comes last in its row.
        adjacency, in_field = problem.adjacency, np.flatnonzero(problem.fields)
        weights = np.concatenate([problem.couplings, problem.fields[in_field]])
        self._unit, whole = _common_unit(weights)
        weights = weights / self._unit
        self._field_positions = adjacency.starts[in_field + 1]
        terms = self._with_fields(adjacency.edges, np.arange(len(problem.edges), len(weights)))
        readers = self._with_fields(adjacency.readers, in_field)
        self._neighbours = self._with_fields(adjacency.sources, self.size).view(np.uint32)
        pinned = np.column_stack([in_field, np.full_like(in_field, self.size)])
        ends = np.concatenate([problem.edges, pinned], dtype=np.uint32, casting="unsafe")
        self._all_satisfied = -np.abs(weights).sum()

        couplings = weights[terms]
        strengths = np.bincount(readers, np.abs(couplings), self.size)
        strongest = strengths.max(initial=0)
        lane_type = _narrowest_lanes(strongest) if whole else np.dtype(np.float64)
        costs = {"lanes": _lane_visit_cost(len(terms) / max(self.size, 1), lane_type)}
        if whole and strongest <= packed.MAX_DENSE_BONDS:
            costs["packed"] = _packed_visit_cost(strengths.sum() / max(self.size, 1), strongest)
        if runs is None:  # a search wants long runs first, and more of them only if they are cheap
            fits_cache = self.size * lift.layers <= _MOST_PACKED_SITES
            batches = {"lanes": 2, "packed": 1 if fits_cache else 8}
        else:
            batches = {"lanes": -(-runs // 64), "packed": -(-runs // 512)}
        self.kind = kind or min(costs, key=lambda name: costs[name] * batches[name])
        if self.kind not in costs:
            raise InputError(f"the {kind} kernel cannot run this problem")
        self._visit_cost = costs[self.kind]

        self._bonds: packed.PackedBonds | lanes.LaneBonds
        self._copies: NDArray[np.int64] | None = None
        unwired = np.empty((0, 0), np.uint32)
        if self.kind == "packed":
            sizes = np.abs(weights).astype(np.int64)
            signs = -(weights < 0).astype(np.int32)
            self._kernels = packed.SPARSE if strongest <= packed.MAX_SPARSE_BONDS else packed.DENSE
            self._copies = sizes[terms]
            self._terms = (ends.repeat(sizes, axis=0), signs.repeat(sizes))
            self._bonds = packed.PackedBonds(
                _starts(strengths),
                unwired,
                signs[terms].repeat(self._copies),
                *packed.unrolling(int(strongest)),
            )
        else:
            self._kernels = lanes.KERNELS
            self._terms = (ends, weights)
            doubled = (2 * couplings).astype(np.int64) if whole else 2 * couplings
            self._bonds = lanes.LaneBonds(
                _starts(np.bincount(readers, minlength=self.size)),
                unwired,
                doubled.astype(lane_type, copy=False),
                np.bincount(readers, -couplings, self.size).astype(lane_type),
                (strengths * (0 if whole else 1e-14)).astype(lane_type),
            )
        self._wire(lift)

    def on(self, lift: Lift) -> Self:
        """The same kernel on another lift of the same problem."""
        engine = copy.copy(self)
        engine._wire(lift)
        return engine

    def _with_fields(self, per_edge: NDArray, per_field: ArrayLike) -> NDArray:
        positions = self._field_positions
        return np.insert(per_edge, positions, per_field, axis=0) if len(positions) else per_edge

    def _wire(self, lift: Lift) -> None:
        self.layers = lift.layers
        sources = self._with_fields(lift.permutations, 0).T.astype(np.uint32, order="C")
        sources *= self.size + 1
        sources += self._neighbours
        if self._copies is not None and self._copies.max(initial=1) > 1:
            sources = sources.repeat(self._copies, axis=1)
        self._bonds = self._bonds._replace(sources=sources)

    @property
    def batch_runs(self) -> int:
        return 64 * self._kernels.words

    @property
    def sweep_cost(self) -> float:
        """A fixed estimate of the nanoseconds that one sweep of one batch takes."""
        return self._visit_cost * max(self.size, 1) * self.layers

    def start(self, seed: int, number: int = 0, runs: int | None = None, stretch: int = 1) -> Batch:
        """Batch `number` of `seed`, in random states."""
        words = self._kernels.words
        batch = Batch(
            _aligned_words((self.layers, self.size + 1, words)),
            np.empty(self.layers * self.size, np.uint64),
            stretch,
            np.empty(noise.STREAM_WORDS, np.uint64),
            np.empty(words, np.uint64),
            np.empty(self.batch_runs, np.int64),
        )
        sweeps.start(batch, seed, number, self.batch_runs if runs is None else runs)
        return batch

    def heat(
        self,
        batch: Batch,
        betas: NDArray[np.float64],
        metropolis: bool = False,
        shuffled: bool = True,
        watcher: Watcher | None = None,
    ) -> None:
        """One sweep at each finite β."""
        scratch = np.empty(packed.SCRATCH_SHAPE, np.uint64)
        for done, count in in_chunks(len(betas), self.sweep_cost, watcher):
            with np.errstate(over="ignore"):
                scaled = np.minimum(betas[done : done + count] * self._unit, 1e300)
            self._kernels.heat(self._bonds, batch, scaled, metropolis, shuffled, scratch)

    def heat_lanes(self, batch: Batch, betas: NDArray[np.float64], count: int) -> None:
        """Metropolis sweeps of the lanes kernel, with a β of its own for each run."""
        lanes.heat_by_lane(self._bonds, batch, np.ones(count), True, True, betas * self._unit)

    def cool(self, batch: Batch, count: int, freeze: bool, watcher: Watcher | None = None) -> None:
        """`count` sweeps at zero temperature; with `freeze`, each run stops once it converges."""
        for chunk in in_chunks(count, self.sweep_cost, watcher):
            if not self._kernels.cool(self._bonds, batch, *chunk, freeze):
                break

    def energies(self, batch: Batch) -> NDArray[np.float64]:
        """The base energy of every layer, indexed by [layer, run]."""
        energies = np.zeros((self.layers, self.batch_runs))
        self._kernels.energies(*self._terms, batch.state, energies)
        energies *= 2
        energies += self._all_satisfied
        energies *= self._unit
        return energies


def spins_of(state: NDArray[np.uint64], run: int) -> NDArray[np.int8]:
    """The spins of one run of a batch, indexed by [layer, spin]."""
    bits = (state[:, :-1, run // 64] >> np.uint64(run % 64)) & np.uint64(1)
    return 2 * bits.astype(np.int8) - 1


def set_spins(state: NDArray[np.uint64], spins: NDArray) -> None:
    """Put spins[run] into every layer of the first runs of a batch."""
    bits = np.zeros((spins.shape[1], 64 * state.shape[2]), bool)
    bits[:, : len(spins)] = spins.T > 0
    state[:, :-1] = np.packbits(bits, axis=1, bitorder="little").view("<u8")


def _common_unit(weights: NDArray[np.float64]) -> tuple[float, bool]:
    """A unit for the weights, and whether each is a whole multiple of it that fits a lane."""
    sizes = np.abs(weights)
    if len(sizes) == 0:
        return 1.0, True
    smallest, largest = float(sizes.min()), float(sizes.max())
    if largest / 2**31 < smallest:
        multiples = np.rint(sizes / smallest)
        if (multiples * smallest == sizes).all():
            return smallest, True
    if largest < 2**31 and (sizes == np.rint(sizes)).all():
        return float(np.gcd.reduce(sizes.astype(np.int64))), True
    return float(2.0 ** np.floor(np.log2(largest))), False  # a power of two divides exactly


def _narrowest_lanes(strongest: float) -> np.dtype:
    fitting = (dtype for dtype in (np.int8, np.int16, np.int32) if strongest <= np.iinfo(dtype).max)
    return np.dtype(next(fitting, np.float64))


def _lane_visit_cost(mean_bonds: float, lane_type: np.dtype) -> float:
    return 27 + mean_bonds * (0.3 + 0.4 * lane_type.itemsize)


def _packed_visit_cost(mean_bonds: float, most_bonds: float) -> float:
    if most_bonds > packed.MAX_SPARSE_BONDS:
        return 300 + 1.5 * mean_bonds
    return 15 + 7 * mean_bonds


def _starts(counts: NDArray) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def _aligned_words(shape: tuple[int, int, int]) -> NDArray[np.uint64]:
    """An array that starts on a cache line, so that no 512-bit word straddles two."""
    count = shape[0] * shape[1] * shape[2]
    padded = np.empty(count + 7, np.uint64)
    skip = -padded.ctypes.data % 64 // 8
    return padded[skip : skip + count].reshape(shape)
