"""What an algorithm of the independent-set study costs."""

import math
from statistics import geometric_mean

from mlift.studies import costs
from mlift.studies.costs import BATCH, Cost
from mlift.studies.mis.config import Algorithm, MisConfig
from mlift.studies.mis.efforts import runs_at, tuned_lengths

_SECONDS_PER_EVENT_READ = 0.28e-9  # if only the sites that can change are followed
_SECONDS_PER_PACKED_READ = 0.3e-9  # of 512 replicas at once
_SITES_IN_CACHE = 100_000
_PAIRED_LAYERS = 3  # up to here, packed tempering reads one word for both links of an edge
_ROUNDS = 3  # of the tuning at each length


class Costs:
    """Of one algorithm, with potentials from the middle of its grids."""

    def __init__(self, config: MisConfig, name: str) -> None:
        self._config, self._own = config, dict(config.algorithms)[name]
        own: Algorithm = self._own
        self._edges, self._mixes = config.size * config.degree, own.layers > 1 and name != "rsa"
        self._reads = self._edges * own.layers * (1 + (own.wiring == "undirected"))
        low, high = (
            sum(grid) / len(grid) for grid in (own.lowest_potentials, own.highest_potentials)
        )
        # A member leaves the set at the rate exp(−μ). This is its mean over the range of μ.
        self._activity = (math.exp(-low) - math.exp(-high)) / (high - low)
        self._megabytes = costs.of_instance(self._edges).megabytes + 25e-6 * self._reads

    def lift(self) -> Cost:
        one = costs.of_lift(self._edges, self._own.layers if self._mixes else 1)
        return one._replace(seconds=one.seconds + 1e-7 * self._reads, megabytes=self._megabytes)

    def runs(self, sweeps: int, runs: int) -> Cost:
        """So many anneals or ladders of one length, on one graph."""
        seconds = sweeps * self._sweep(runs)
        longest = seconds if self._own.replicas > 1 else seconds / runs
        return Cost(seconds + 2e-8 * self._reads, self._megabytes, 3e-3, longest_run=longest)

    def rounds_of_tuning(self) -> list[Cost]:
        """The whole grid at the shortest length, and then a few neighbours in each round."""
        own, config, rounds = self._own, self._config, list[Cost]()
        grids = [own.lowest_potentials, own.highest_potentials, own.widths, own.gammas]
        at_once = own.replicas == 1 and not self._mixes
        for sweeps in tuned_lengths(own.tuning_sweeps, config.shortest_sweeps, at_once):
            for _ in range(_ROUNDS):
                cells = 4 if rounds else math.prod(map(len, grids))
                rounds.append(self._trials(sweeps, cells, own.tuning_runs or config.tuning_runs))
        return rounds

    def _trials(self, sweeps: int, cells: int, runs: int) -> Cost:
        own = self._own
        if own.replicas == 1:
            runs = runs_at(sweeps, own.tuning_sweeps, runs, self._config.most_runs // 4)
            one = self.runs(sweeps, runs)
            return one._replace(seconds=cells * one.seconds, longest_run=one.seconds)
        # Ladders on one lift share a batch, and the longest runs keep their width.
        lifts = 2 if self._mixes and sweeps <= own.tuning_sweeps // 16 else 1
        one = self.runs(sweeps, -(-cells * runs // lifts))
        return one._replace(seconds=lifts * one.seconds)

    def _sweep(self, runs: int) -> float:
        """The seconds of one sweep of all runs, by the code that `ladders_on` would choose."""
        own, degree = self._own, self._config.degree
        slower = min(1 + self._config.size * own.layers / _SITES_IN_CACHE, 3)
        changes = runs * own.replicas * self._activity
        by_events = _SECONDS_PER_EVENT_READ * self._reads * changes / (1 + 8 * self._activity)
        if own.replicas == 1:
            return by_events * geometric_mean([1, slower])
        words = self._edges * own.layers if own.layers <= _PAIRED_LAYERS else self._reads
        packed = _SECONDS_PER_PACKED_READ * words * -(-runs * own.replicas // BATCH) * slower
        is_packed = 3 * math.log(degree + 1) / degree * math.sqrt(own.layers) * changes > 1
        return packed if is_packed else min(by_events, 2 * packed)
