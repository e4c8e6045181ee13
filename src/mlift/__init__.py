"""The structured M-layer lift of Leleu, Reifenstein, Yamamura and Ganguli."""

from typing import TYPE_CHECKING

from mlift import sources as sources  # first, since it notes when the import began
from mlift.exports import on_first_use

if TYPE_CHECKING:
    from mlift.api import lift, solve
    from mlift.dynamics.spins.runs import anneal, quench
    from mlift.errors import InputError
    from mlift.formats.reading import read
    from mlift.problems.ising import Ising
    from mlift.sampler import MLayerSampler as MLayerSampler

__version__ = "0.2.0"
__all__ = ["InputError", "Ising", "anneal", "lift", "quench", "read", "solve"]

__getattr__, __dir__ = on_first_use(
    __name__,
    {
        "InputError": "errors.InputError",
        "Ising": "problems.ising.Ising",
        "MLayerSampler": "sampler.MLayerSampler",  # not in __all__, as it needs dimod
        "anneal": "dynamics.spins.runs.anneal",
        "lift": "api.lift",
        "quench": "dynamics.spins.runs.quench",
        "read": "formats.reading.read",
        "solve": "api.solve",
    },
)
