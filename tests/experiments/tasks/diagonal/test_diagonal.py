"""The task `diagonal`, against NumPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from program import SKETCHES, with_singular_values

A = with_singular_values(20, 20, 1 / np.arange(1, 21))
BOTH = {"method": ["bks_diagonal", "xdiag"], "samples": 9}


def test_the_metrics_are_those_of_the_saved_estimate(lab):
    trials = lab.run_task("diagonal", A, BOTH, seeds=1)
    for trial in trials.itertuples():
        [x] = lab.parts(trial, "x")
        error = np.linalg.norm(x - A.diagonal())
        assert_allclose([trial.diagonal_error, trial.diagonal_relative, trial.estimate],
                        [error, error / np.linalg.norm(A.diagonal()), x.sum()])
    assert list(trials.passes) == [1, 2] and list(trials.matvecs) == [9, 8]


def test_signs_find_a_diagonal_matrix_at_once(lab):
    trials = lab.run_task("diagonal", np.diag(np.arange(9.0)), {"method": "bks_diagonal",
                                                                "samples": 1})
    assert trials.diagonal_error.max() == 0


@pytest.mark.parametrize("matrix", [A, np.zeros((20, 20)), np.ones((20, 20))])
def test_no_sketch_leaves_a_gap(lab, matrix):
    trials = lab.run_task("diagonal", matrix, BOTH | {"sketch": SKETCHES})
    assert set(trials.status) == {"ok"} and np.isfinite(trials.diagonal_error).all()
