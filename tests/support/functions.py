"""Small configs and functions for the tests of the Python package."""

import numpy as np
import pytest
from program import with_singular_values

import sketchlab

VALUES = 1 / np.arange(1, 21)
A = with_singular_values(30, 20, VALUES)


def randomized(a, rng, k, p=3):
    basis = np.linalg.qr(a @ rng.normal(size=(a.shape[1], k + p)))[0]
    u, s, vt = np.linalg.svd((a.T @ basis.conj()).T, full_matrices=False)
    return basis @ u[:, :k], s[:k], vt[:k]


def truncated(a, k):
    u, s, vt = np.linalg.svd(a, full_matrices=False)
    return u[:, :k], s[:k], vt[:k]


def config(*algorithms, matrix=A, **sections):
    """An algorithm is an entry or a method, and the matrix an entry or an array."""
    return {"seeds": 4, "matrices": [matrix if type(matrix) is dict else {"array": matrix}],
            "algorithms": [one if isinstance(one, dict) else {"method": one, "k": 3}
                           for one in algorithms or ["rsvd"]], **sections}


def run(*algorithms, **sections):
    return sketchlab.run(config(*algorithms, **sections))


def refusal(*algorithms, **sections):
    with pytest.raises(sketchlab.ConfigError) as raised:
        run(*algorithms, **sections)
    return str(raised.value)
