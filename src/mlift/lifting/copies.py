"""Kernels that give no lift, because one permutation takes nearly every edge.

If that is the identity, the layers are independent copies. Any other permutation only renames the
layer that is read, along every edge alike. Either way the edges do not mix the layers.
"""

import warnings
from functools import cache

import numpy as np

from mlift.lifting import mixing
from mlift.lifting.lift import SAMPLERS
from mlift.lifting.mixing import LogKernel

MOST_SHARE = 0.95
_FIRST_DRAWS, _DRAWS = 8, 10_000
_MOST_ENTRIES = 2**23  # of noise, so that the test stays quick on many layers


class CopiesWarning(UserWarning):
    """A lift was asked for whose layers hardly mix."""


def commonest_share(log_q: LogKernel, sampler: str = "gumbel") -> float:
    """The share of edges that the commonest permutation takes, from a sample with a fixed seed.

    A kernel whose first few draws all differ is not sampled further.
    """
    rng, share = np.random.default_rng(0), 1.0
    for count in (_FIRST_DRAWS, min(_DRAWS, max(_MOST_ENTRIES // log_q.size, 3 * _FIRST_DRAWS))):
        _, counts = np.unique(SAMPLERS[sampler](log_q, count, rng), axis=0, return_counts=True)
        share = counts.max() / count
        if counts.max() == 1:
            break
    return float(share)


@cache
def ring_is_decoupled(layers: int, width: float, drift: float = 0.0, block_size: int = 1) -> bool:
    log_q = mixing.ring(layers, width, drift, block_size)
    return layers > 1 and commonest_share(log_q) > MOST_SHARE


def warn_of_copies(log_q: LogKernel, sampler: str = "gumbel") -> None:
    if len(log_q) > 1 and (share := commonest_share(log_q, sampler)) > MOST_SHARE:
        warnings.warn(
            f"this kernel gives no lift: one permutation takes {share:.0%} of the edges, so the "
            f"{len(log_q)} layers hardly mix. Widen it, or change its drift.",
            CopiesWarning,
            stacklevel=3,
        )
