"""What the search needs to know about a way of solving, whatever the kind of problem."""

import copy
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from mlift.compiled.threads import Watcher
from mlift.dynamics.chains import Chain
from mlift.dynamics.spins.schedules import geometric_schedule
from mlift.errors import InputError
from mlift.lifting.lift import Lift
from mlift.seeds import derive_seed
from mlift.solving.agreement import PILOT_STEPS, Band, locate_band

POLISH_SWEEPS = 100  # the most that the final quench on the base problem may take
_LARGE = 20_000  # variables
_LONGEST_PIECE = 2**20  # of a schedule, in sweeps


class Ring(NamedTuple):
    """A directed lift on a Gaussian ring."""

    layers: int
    width: float = 1.5
    drift: float = 0.0

    def settings(self) -> dict[str, Any]:
        return self._asdict() if self.layers > 1 else {"layers": 1, "width": None, "drift": None}


class Outcome(NamedTuple):
    energies: NDArray[np.float64]  # of each run, on the base problem
    best: NDArray  # the state of the lowest one
    state_of: Callable[[int], NDArray] | None = None  # that of any run

    def lowest(self, count: int) -> list[NDArray]:
        """The states of the best runs."""
        runs = np.argsort(self.energies, kind="stable")[:count].tolist()
        return list(map(self.state_of, runs)) if self.state_of else [self.best]


class OutOfTime(Exception):
    """Raised by a watcher. The method skips to its end, and reports what it has."""


class Method:
    """One update rule on one lift of `model`. It starts unlifted."""

    name: str
    rings: tuple[Ring, ...] = ()  # the lifts that a search tries beside one layer
    runs_on_lifts = True
    batch_runs = 1
    first_sweeps = 32  # a shorter run from scratch is of no use
    extra_sweeps = 4  # what starting, polishing and scoring a run cost
    setup_steps = 3.0  # what making its tables costs, in rebuilds of the model
    least_steps = 20  # the same for the work from which setting it up can pay
    longest = math.inf  # for each layer: beyond this many sweeps, more runs serve better
    ring = Ring(1)
    goal = -math.inf  # a run may end on reaching this energy
    is_timed = False  # whether the search has a time limit
    resumes = False  # its runs have no end, take any length, and can go on from an earlier one
    start: NDArray | None = None  # of each unlifted run, if it resumes or is `reheated`
    # Those that anneal have a range of β. On a lift, a pilot may find them a band within it.
    beta_range: tuple[float, float]
    range_name = "beta_range"
    band: Band | None = None
    pilot_hold = 0  # the sweeps that such a pilot makes at each β; 0 if there is none

    def __init__(self, model: Any, seed: int) -> None:
        self.model = model

    @classmethod
    def first_share(cls, model: Any) -> float:
        """Of the leader's work, until its first turn has been judged. At 0 it is left out."""
        return 1.0

    @property
    def _stretch(self) -> int:
        """A fully random order makes a large problem wait for memory at every visit."""
        return 32 if self.model.size > _LARGE else 1

    def _polish_after(self, sweeps: int) -> int:
        """A large problem never freezes, and its time is better spent on a longer run."""
        is_hurried = self.is_timed and self.model.size > _LARGE
        return min(1 + sweeps // 8, POLISH_SWEEPS) if is_hurried else POLISH_SWEEPS

    @property
    def title(self) -> str:
        return self.name + f" on {self.ring.layers} layers" * (self.ring.layers > 1)

    @property
    def sweep_cost(self) -> float:
        """A fixed estimate of the nanoseconds that one sweep of one batch takes."""
        return self.cost_of(self.batch_runs)

    def cost_of(self, runs: int) -> float:
        """The same for a batch that may not be full. Each method defines one of the two."""
        return self.sweep_cost

    def lifted_cost(self, layers: int) -> float:
        """The same for the fewest runs on a lift that is not drawn yet."""
        return self.cost_of(self.fewest_runs) * layers / self.ring.layers

    @property
    def fewest_runs(self) -> int:
        """Fewer runs than these would cost no less."""
        return 1 if self.cost_of(1) < self.sweep_cost else self.batch_runs

    def pilot_cost(self, layers: int) -> float:
        return PILOT_STEPS * self.pilot_hold * self.lifted_cost(layers) if layers > 1 else 0

    def settings(self) -> dict[str, Any]:
        settings = {"solver": self.name, **self.ring.settings()}
        if hasattr(self, "beta_range"):
            settings[self.range_name] = list(self.beta_range)
        if self.band:
            settings |= {"layers_agree_at": self.band.agree_at, "layers_part_at": self.band.part_at}
        return settings

    def on(self, lift: Lift, ring: Ring) -> Self:
        """The same rule and temperatures on a lift that was drawn from `ring`."""
        if lift.layers > 1 and not self.runs_on_lifts:
            raise InputError(
                f"the solver {self.name} moves many variables at once, so it takes no lift"
            )
        method = self._with(ring=ring)
        method._wire(lift)
        return method

    def with_range(self, beta_range: tuple[float, float]) -> Self:
        """The same with the user's temperatures, which every lift then keeps."""
        if not hasattr(self, "beta_range"):
            raise InputError(f"beta_range does not apply to the solver {self.name}")
        return self._with(beta_range=beta_range, pilot_hold=0)

    def reheated(self, state: NDArray, depth: float) -> Self:
        """The same, with runs that start in one state, `depth` of the way from hot to cold."""
        hot, cold = self.beta_range
        return self._with(beta_range=(hot ** (1 - depth) * cold**depth, cold), start=state)

    def with_own_temperatures(self, seed: int, watcher: Watcher) -> Self:
        """The same, with a schedule round the band in which the layers of its lift agree."""
        if not self.pilot_hold or self.ring.layers == 1 or not self.model.edge_count:
            return self
        seeds = (derive_seed(seed, number) for number in itertools.count())

        def chains() -> list[Chain]:
            return [self.chain(next(seeds)), self.chain(next(seeds))]

        band = locate_band(chains, self.ring.layers, self.beta_range, self.pilot_hold, watcher)
        return self.in_band(band)

    def in_band(self, band: Band | None) -> Self:
        if not band:
            return self
        last = float(band.betas(self.beta_range[1], np.ones(1))[0])
        return self._with(band=band, beta_range=(band.dwell()[0], last))

    def _with(self, **changes: Any) -> Self:
        vars(method := copy.copy(self)).update(changes)
        return method

    def chain(self, seed: int) -> Chain:
        """A single run of this rule, for a pilot."""
        raise NotImplementedError

    def _betas(self, sweeps: int) -> Iterator[NDArray[np.float64]]:
        """In pieces, since a whole schedule can take gigabytes."""
        hot, cold = self.beta_range
        for first in range(0, sweeps, _LONGEST_PIECE):
            count = min(sweeps - first, _LONGEST_PIECE)
            early, late = first / sweeps, (first + count) / sweeps
            if self.band:
                yield self.band.betas(cold, np.linspace(early, late, count))
            else:
                ends = hot ** (1 - early) * cold**early, hot ** (1 - late) * cold**late
                yield geometric_schedule(ends, count)

    def _wire(self, lift: Lift) -> None:
        """Make what its runs on this lift need."""

    def run(self, sweeps: int, seed: int, runs: int, watcher: Watcher) -> Outcome:
        """One batch of up to `batch_runs` independent runs."""
        states = [self._one_run(sweeps, seed ^ n, lambda s: watcher(s / runs)) for n in range(runs)]
        return self.outcome_of(states)

    def _one_run(self, sweeps: int, seed: int, watcher: Watcher) -> NDArray:
        """A run's best state. A method whose runs share their sweeps replaces `run` instead."""
        raise NotImplementedError

    def _best_of(self, lifted: NDArray) -> NDArray:
        """The state of the base problem that a state of the lift gives."""
        layers = lifted.reshape(self.ring.layers, -1).astype(self.model.blank().dtype)
        return min(layers, key=self.model.energy)

    def outcome_of(self, states: list[NDArray]) -> Outcome:
        energies = np.array([self.model.energy(state) for state in states], np.float64)
        return Outcome(energies, states[energies.argmin()], states.__getitem__)


def beta_for(exponent: float, cost: Any) -> float:
    """The β that gives a cost this exponent. It stays finite for subnormal weights."""
    return exponent / max(float(cost), 1e-290)


def unwatched(sweeps: float) -> None:
    """A watcher for runs that nobody waits on."""
