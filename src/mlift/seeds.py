"""Seeds that follow from what a piece of work is, never from when or where it runs."""

import hashlib
import json
import secrets

import numpy as np

from mlift.errors import require_seed

Seed = int | np.random.Generator | None


def canonical_json(value: object) -> str:
    """One spelling for equal settings: sorted keys and no spaces."""
    return json.dumps(value, sort_keys=True, separators=(",", ":"), default=np.generic.item)


def derive_seed(seed: int, *identity: object) -> int:
    """A 63-bit seed for the work named by `identity`, independent of that of any other name."""
    digest = hashlib.blake2b(canonical_json([seed, *identity]).encode(), digest_size=8).digest()
    return int.from_bytes(digest) >> 1


def fresh_seed() -> int:
    """A seed short enough to type back in."""
    return secrets.randbelow(2**31)


def seed_from(given: Seed) -> int:
    """The number that a result keeps. A generator gives its next one, and None a fresh one."""
    if isinstance(given, np.random.Generator):
        return int(given.integers(2**63))
    seed = fresh_seed() if given is None else given
    require_seed(seed)
    return int(seed)
