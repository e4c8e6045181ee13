"""Mixed belief propagation as a method of the search."""

import contextlib

import numpy as np

from mlift.dynamics.spins.schedules import geometric_schedule
from mlift.lifting.lift import Lift
from mlift.lifting.mixing import ring_matrix
from mlift.solving.ising import Annealing
from mlift.solving.method import Outcome, OutOfTime, Ring
from mlift.threads import Watcher, in_chunks


class Beliefs(Annealing):
    """Damped BP, with a block for each layer, while β rises over the annealing range.

    BP seldom settles on a glass, so each message is also pulled towards its sender's belief, ever
    more strongly. The signs of the best block are then polished.
    """

    name = "bp"
    candidates = (Ring(2, 2.0), Ring(4, 0.8, 1.5))
    own_batch_runs, pilot_hold = 1, 0

    def _wire(self, lift: Lift) -> None:
        """BP mixes through the kernel itself, and needs no permutations."""

    @property
    def sweep_cost(self) -> float:
        return 3e5 + 300.0 * len(self.model.edges) * self.ring.layers

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        from mlift.cavity.propagation import MixedBP  # SciPy would slow every other start

        hot = self.beta_range[0]
        bp = MixedBP(self.model, hot, ring_matrix(*self.ring), damping=0.5)
        messages = np.random.default_rng(seed).normal(scale=0.1 / hot, size=bp.shape)
        betas, senders = geometric_schedule(self.beta_range, sweeps), self.model.adjacency.sources
        with contextlib.suppress(OutOfTime):
            for done, count in in_chunks(sweeps, self.sweep_cost, watcher):
                for sweep in range(done, done + count):
                    bp.beta = betas[sweep]
                    pull = 0.1 * (sweep / sweeps) ** 2 * bp.local_fields(messages)[senders]
                    messages = bp.step(messages) + pull
        signs = np.where(bp.local_fields(messages).T >= 0, 1, -1)
        return self._polished_spins(signs[[self.model.energy(signs).argmin()]], seed, watcher)
