"""The axis `precision`: who takes it, that float32 is what runs, and what follows from that."""

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose
from program import SKETCHES, listed, psd_with_eigenvalues, with_singular_values

LOW_RANK = ["svd", "range_finder", "rsvd", "block_krylov", "dash_svd", "single_pass_svd",
            "three_sketch_svd", "generalized_nystrom", "adaptive_range_finder", "adaptive_qb",
            "interpolative", "id_svd", "nystrom"]
BOTH = {"precision": ["float64", "float32"]}
PSD = psd_with_eigenvalues(40, 1 / np.arange(1.0, 41))
STEEP = {"generator": "spectrum", "rows": 100, "decay": "formula", "sigma": "10^((1 - j)/2)"}


def by_precision(trials):
    single = trials.precision == "float32"
    return trials[~single].reset_index(), trials[single].reset_index()


def test_the_same_draws_give_the_same_errors_but_for_rounding(lab):
    double, single = by_precision(lab.run_task(
        "low_rank", PSD, {"method": LOW_RANK, "k": 4, "p": 6, "tolerance": 0.4}, sweep=BOTH))
    assert set(single.method) == set(LOW_RANK) and set(single.status) == {"ok"}
    assert_allclose(single.frobenius_error, double.frobenius_error, rtol=1e-4, atol=1e-5)
    assert (single.passes == double.passes).all()
    change = abs(single.frobenius_error / double.frobenius_error - 1)
    assert change.groupby(single.method).max().drop("svd").min() > 1e-10


@pytest.mark.parametrize("storage", ["dense", "sparse", "on_demand"])
def test_every_sketch_and_storage(lab, storage):
    scipy.sparse.save_npz(lab.folder / "a.npz", scipy.sparse.csr_matrix(PSD * (abs(PSD) > 0.01)))
    matrix = {"file": "a.npz"} if storage == "sparse" else {
        "generator": "kernel", "rows": 70, "bandwidth": 0.1, "storage": storage}
    double, single = by_precision(lab.run_task(
        "low_rank", matrix, {"method": "rsvd", "k": 4, "q": 1, "sketch": SKETCHES}, sweep=BOTH))
    assert_allclose(single.frobenius_error, double.frobenius_error, rtol=1e-4)
    assert (single.frobenius_error != double.frobenius_error).all()


def test_the_factors_are_floats_and_the_error_is_that_of_doubles(lab):
    [trial] = lab.run_task("low_rank", STEEP, {"method": "range_finder", "k": 30,
                                               "precision": "float32"}, seeds=1).itertuples()
    a, left, right = lab.saved(trial)
    assert (left == left.astype(np.float32)).all() and (right == right.astype(np.float32)).all()
    assert trial.frobenius_error == pytest.approx(np.linalg.norm(a - left @ right), rel=1e-6)


def test_the_floors_and_the_rounding_levels_follow_the_unit_roundoff(lab):
    double, single = by_precision(lab.run_task(
        "low_rank", STEEP, {"name": "plain", "method": "range_finder", "k": 36},
        {"name": "unstable", "method": "range_finder", "k": 36, "q": 1, "stabilizer": "none"},
        sweep=BOTH, status=1))
    floors = single.groupby("algorithm").spectral_error.median()
    assert double.query("algorithm == 'plain'").spectral_error.max() < 1e-14
    assert 1e-8 < floors["plain"] < 2e-6 and 1e-4 < floors["unstable"] < 2e-2
    assert set(lab.table("verdicts").query("verdict == 'fail'").algorithm) == {"unstable"}
    levels = lab.table("rounding").query("metric == 'spectral_error'").set_index("cell").rounding
    assert levels[single.cell[0]] == pytest.approx(2 ** 29 * levels[double.cell[0]])


def test_every_solver_of_least_squares(lab):
    matrix = {"generator": "regression", "rows": 400, "cols": 6}
    entry = {"method": listed("methods", "least_squares"), "samples": 100, "iterations": 30}
    double, single = by_precision(lab.run_task("least_squares", matrix, entry, sweep=BOTH))
    assert_allclose(single.solution_error, double.solution_error, rtol=1e-3, atol=1e-5)
    assert single.solution_error.min() > 1e-9 and double.solution_error.min() < 1e-14


@pytest.mark.parametrize("task, method", [
    ("low_rank", {"method": "cx", "k": 3}), ("low_rank", {"method": "rp_cholesky", "k": 3}),
    ("trace", {"method": "hutchinson", "samples": 3})])
def test_other_methods_refuse_it_by_name(lab, task, method):
    message = lab.refusal(task, {"file": lab.array("a", PSD)}, method | {"precision": "float32"})
    assert "precision" in message and method["method"] in message


def test_a_sweep_never_leaves_a_method_in_double_precision_unsaid(lab):
    algorithms = [{"method": "rsvd"}, {"method": "cx"}]
    message = lab.run(algorithms=algorithms, sweep={"k": 3, **BOTH}, status=2).stderr
    assert "precision" in message and "cx" in message


def test_the_default_keeps_its_cell_id_and_adds_no_column(lab):
    plain = lab.run_task("low_rank", PSD, {"method": "rsvd", "k": 3})
    double, single = by_precision(lab.run_task("low_rank", PSD, {"method": "rsvd", "k": 3, **BOTH}))
    assert "precision" not in plain and plain.cell[0] == double.cell[0] != single.cell[0]


@pytest.mark.parametrize("matrix, status, words", [
    (1e40 * PSD, "error", "too large for float32"), (1e-40 * PSD, "error", "too small for float32"),
    (with_singular_values(9, 9, np.ones(9), complex), "skipped", "real matrices only")])
def test_what_a_float_cannot_hold_has_a_status(lab, matrix, status, words):
    double, single = by_precision(lab.run_task("low_rank", matrix, {"method": "rsvd", "k": 3},
                                               sweep=BOTH, status=None))
    assert set(double.status) == {"ok"} and set(single.status) == {status}
    assert words in single.message[0]
