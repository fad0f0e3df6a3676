"""Random number generators from seeds."""

import numpy as np

from mwtm_reduce.errors import InputError


def seeded(seed: int) -> np.random.Generator:
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    return np.random.default_rng(seed)
