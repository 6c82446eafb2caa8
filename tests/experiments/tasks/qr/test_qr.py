"""The task `qr`, against NumPy."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose
from program import listed, with_singular_values

METHODS = listed("methods", "qr")


def conditioned(condition):
    return with_singular_values(300, 12, np.geomspace(1, 1 / condition, 12))


def test_the_metrics_are_those_of_the_saved_factors(lab):
    a = conditioned(100)
    trials = lab.run_task("qr", a, {"method": METHODS, "precision": "float32"}, seeds=1)
    for trial in trials.itertuples():
        q, r, pivots = lab.parts(trial, "left", "right", "column_indices")
        assert (r == np.triu(r)).all() and trial.rank == 12
        assert_allclose([trial.orthogonality_loss, trial.relative_error],
                        [norm(q.T @ q - np.eye(12), 2), norm(a[:, pivots] - q @ r) / norm(a)],
                        rtol=1e-6)
    assert trials.set_index("method").condition["cholesky_qr"] == pytest.approx(100)


@pytest.mark.parametrize("precision, condition, loss", [("float64", 1e13, 2e-14),
                                                        ("float32", 1e5, 1e-5)])
def test_a_sketch_saves_cholesky_qr(lab, precision, condition, loss):
    trials = lab.run_task("qr", conditioned(condition), {"method": METHODS, "precision": precision},
                          status=3)
    broken = trials[trials.status != "ok"]
    assert set(broken.method) == {"cholesky_qr"} and broken.message.str.contains("broke down").all()
    assert trials.orthogonality_loss.max() < loss and trials.relative_error.max() < loss


@pytest.mark.parametrize("rank", [0, 1, 5])
def test_cqrrpt_reveals_the_rank(lab, rank):
    trials = lab.run_task("qr", with_singular_values(100, 8, np.ones(rank)), {"method": "cqrrpt"})
    assert set(trials["rank"]) == {rank} and not (trials.relative_error > 1e-14).any()


def test_a_sketch_that_loses_rank_is_not_taken_for_the_matrix(lab):
    trials = lab.run_task("qr", np.eye(200, 8), {"method": ["cqrrpt", "rand_cholesky_qr"],
                                                 "sketch": "uniform"}, status=3)
    assert set(trials.status) == {"error"} and trials.message.str.len().min() > 20


def test_a_wide_matrix_is_refused(lab):
    message = lab.refusal("qr", {"file": lab.array("a", np.ones((3, 5)))}, {"method": METHODS})
    assert "this task needs rows >= cols, not 3 x 5" in message
