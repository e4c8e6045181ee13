"""Many independent tempering runs of the hard-core gas on one lift, each with its own ladder."""

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from mlift.compiled import noise, portable
from mlift.compiled.counters import aligned_words
from mlift.compiled.threads import in_chunks
from mlift.dynamics.sets import packed
from mlift.dynamics.sets.hardcore import HardCore, checked_potentials, project
from mlift.lifting.lift import Lift

# A change that is followed as an event costs as much as reading the site's neighbours this often.
_READS_PER_CHANGE = 1.5
_MOST_LAYERS_WITH_UNIONS = 3  # with more, the unions would crowd the sites out of the cache


class PackedLadders:
    """As many ladders as fit into 512 lanes. `potentials` is indexed by [ladder, rung]."""

    def __init__(self, lift: Lift, potentials: ArrayLike, seed: int) -> None:
        self._lift, self._done = lift, 0
        ladders, (reads, unions) = checked_potentials(potentials), _reads_and_unions(lift)
        sites, words = reads.shape
        self._gas = packed.PackedGas(
            starts=reads.indptr.astype(np.int64),
            sources=reads.indices.astype(np.uint16 if words <= 2**16 else np.uint32),
            state=aligned_words((words, 8)),
            unions=unions,
            order=np.arange(sites, dtype=np.uint32),
            potentials=ladders,
            on_rung=np.arange(packed.LANES)[: ladders.size].reshape(ladders.shape),
            thresholds=aligned_words((packed.THRESHOLD_BITS, 8)),
            sizes=np.zeros(packed.LANES),
            records=np.zeros((len(ladders), sites), bool),
            record_sizes=np.zeros(len(ladders)),
            stream=np.empty(noise.STREAM_WORDS, np.uint64),
        )
        self._gas.state[:] = 0
        packed.start(self._gas, seed)

    def temper(self, sweeps: int) -> None:
        for _, count in in_chunks(sweeps, 20 * len(self._gas.order) + len(self._gas.sources)):
            packed.temper(self._gas, self._done, count)
            self._done += count

    def occupation(self, ladder: int, rung: int = -1) -> NDArray[np.bool_]:
        word, bit = divmod(int(self._gas.on_rung[ladder, rung]), 64)
        sites = self._gas.state[: len(self._gas.order), word]
        return (sites >> bit & 1).astype(bool).reshape(self._lift.layers, -1)

    def best_sets(self) -> list[NDArray[np.bool_]]:
        """For each ladder, what `HardCore.best_set` gives."""
        records = self._gas.records.reshape(len(self._gas.records), self._lift.layers, -1)
        return [
            project(self._lift.problem, [record, self.occupation(ladder)])
            for ladder, record in enumerate(records)
        ]


def _reads_and_unions(lift: Lift) -> tuple[sparse.csr_array, NDArray[np.int64]]:
    """The words that each site reads, and `PackedGas.unions`.

    On an undirected lift a site often reads two copies of a neighbour. It reads their union
    instead, since the time of a sweep goes into fetching words.
    """
    reads, size, layers = lift.to_sparse(), lift.problem.size, lift.layers
    if not lift.mutual or layers > _MOST_LAYERS_WITH_UNIONS:
        return reads, np.empty((layers, 0, 2), np.int64)
    pairs = list(combinations(range(layers), 2))
    of_layer = [reads[:, layer * size : (layer + 1) * size] != 0 for layer in range(layers)]
    of_pair = [of_layer[a].multiply(of_layer[b]) for a, b in pairs]
    unions: list[list[tuple[int, int]]] = [[] for _ in range(layers)]
    for row, (pair, both) in enumerate(zip(pairs, of_pair, strict=True), layers):
        for layer, other in (pair, pair[::-1]):
            of_layer[layer] = of_layer[layer] > both
            unions[layer].append((other - layer, row - layer))
    words = sparse.hstack(of_layer + of_pair, format="csr")
    return words, size * np.array(unions, np.int64).reshape(layers, -1, 2)


class EventLadders:
    """The same, with a gas of its own for each ladder."""

    def __init__(self, lift: Lift, potentials: ArrayLike, seed: int, gamma: float = 0.0) -> None:
        self._ladders = checked_potentials(potentials)
        gas = HardCore(lift, seed, self._ladders.shape[1], gamma)
        self._gases = [gas.restarted(seed ^ ladder) for ladder in range(len(self._ladders))]

    def temper(self, sweeps: int) -> None:
        for gas, ladder in zip(self._gases, self._ladders, strict=True):
            gas.temper(ladder, sweeps)

    def best_sets(self) -> list[NDArray[np.bool_]]:
        return [gas.best_set() for gas in self._gases]


def ladders_on(
    lift: Lift, potentials: NDArray[np.float64], seed: int, gamma: float = 0.0
) -> list[PackedLadders | EventLadders]:
    """Batches that hold the given ladders in order, each with the faster implementation.

    Both implementations have the same law, and the choice depends on the problem alone.
    """
    per_batch = packed.LANES // potentials.shape[1]
    if gamma or per_batch == 0:
        return [EventLadders(lift, potentials, seed, gamma)]
    density = HardCore(lift, seed).best_set().mean()

    def batch(first: int) -> PackedLadders | EventLadders:
        ladders = potentials[first : first + per_batch]
        changes_per_site = 2 * density * np.sqrt(lift.layers) * portable.exp(-ladders).sum()
        kind = PackedLadders if changes_per_site * _READS_PER_CHANGE > 1 else EventLadders
        return kind(lift, ladders, seed ^ (first << 10))

    return [batch(first) for first in range(0, len(potentials), per_batch)]
