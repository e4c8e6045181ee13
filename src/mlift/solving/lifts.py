"""Putting a method on a lift, at the lift's own temperatures."""

import contextlib

from mlift.lifting import mixing
from mlift.lifting.copies import warn_of_copies
from mlift.lifting.lift import draw_lift
from mlift.seeds import derive_seed
from mlift.solving.budget import Budget
from mlift.solving.method import Method, OutOfTime, Ring
from mlift.solving.options import Options


def lifted(base: Method, ring: Ring, options: Options) -> Method:
    """The user's width and drift take the place of the ring's."""
    asked = {name: getattr(options, name) for name in ("width", "drift")}
    ring = ring._replace(**{name: value for name, value in asked.items() if value is not None})
    log_q = mixing.ring(*ring)
    if any(value is not None for value in asked.values()):
        warn_of_copies(log_q)
    return base.on(draw_lift(base.model, log_q, derive_seed(options.seed, "lift", ring)), ring)


def after_a_pilot(method: Method, options: Options, budget: Budget) -> Method:
    """If the time runs out first, the lift keeps the temperatures of one layer."""
    seed = derive_seed(options.seed, "band", method.ring)
    with contextlib.suppress(OutOfTime):
        return method.with_own_temperatures(seed, budget.watcher(method.cost_of(1)))
    return method
