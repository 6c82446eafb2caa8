"""Each method's errors have the law of those of a plain NumPy version."""

from functools import partial

import numpy as np
import numpy_versions as plain
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose
from program import psd_with_eigenvalues, with_singular_values

TRIALS = 1000
VALUES = 1 / np.arange(1.0, 31)
A, PSD = with_singular_values(40, 30, VALUES), psd_with_eigenvalues(30, VALUES)
SLOW, SKEW = with_singular_values(40, 30, VALUES ** 0.25), A[:30]
COHERENT = np.diag(VALUES ** 2)
POINTS = np.random.default_rng(1).normal(size=(30, 2))
KERNEL = np.exp(-((POINTS[:, None] - POINTS) ** 2).sum(axis=2) / (2 * 1.5 ** 2))
X = np.random.default_rng(2).standard_t(3, size=(80, 5))
Y = X.sum(axis=1) + 0.1 * np.cos(np.arange(80))


def standard_errors_apart(ours, theirs):
    """In the mean logarithm, which has light tails, and in the mass below three quantiles."""
    cuts = np.quantile(np.r_[ours, theirs], [0.1, 0.5, 0.9]) * (1 + 1e-5)  # an atom stays whole
    first, second = (np.column_stack([np.log(errors), errors[:, None] < cuts])
                     for errors in (ours, theirs))
    error = np.sqrt(first.var(axis=0) / len(first) + second.var(axis=0) / len(second))
    return (abs(first.mean(axis=0) - second.mean(axis=0)) / np.maximum(error, 1e-12)).max()


@pytest.fixture
def agree(lab, record_property):
    def check(task, matrix, entry, metric, error_of_version):
        ours = lab.run_task(task, matrix, entry, seeds=TRIALS, metrics=[metric])[metric].to_numpy()
        random = np.random.default_rng(0)
        theirs = np.array([error_of_version(random) for _ in range(TRIALS)])
        record_property("standard_errors", float(standard_errors_apart(ours, theirs)))
        assert standard_errors_apart(ours, theirs) < 4.5
        assert standard_errors_apart(1.5 * ours, theirs) > 4.5

    return check


def named(value):
    return value if isinstance(value, str) else ""


@pytest.mark.parametrize("method, matrix, keys", [
    ("dash_svd", SLOW, {"k": 4, "p": 2, "q": 3}), ("qdeim", A, {"k": 4, "p": 2}),
    ("arp", A, {"k": 4}), ("lupp_cx", A, {"k": 4}),
    ("block_rp_cholesky", KERNEL, {"samples": 8, "block": 5}),
    ("accelerated_rp_cholesky", KERNEL, {"samples": 8, "block": 5}),
    ("nystrom", PSD, {"k": 3, "p": 2, "q": 2}),
    ("nystrom", PSD, {"k": 3, "p": 1, "q": 2, "krylov": True})], ids=named)
def test_low_rank(agree, method, matrix, keys):
    entry = {"method": method, "k": 3, **keys} | ({"basis": "rsvd"} if method == "qdeim" else {})
    agree("low_rank", matrix, entry, "frobenius_error",
          lambda random: norm(matrix - getattr(plain, method)(matrix, random, **keys)))


def test_fourier_features(lab, agree):
    matrix = {"generator": "kernel", "points": "file", "points_file": lab.array("points", POINTS),
              "bandwidth": 1.5}
    assert_allclose(lab.matrix(**matrix), KERNEL, atol=1e-14)
    agree("low_rank", matrix, {"method": "fourier_features", "k": 3, "samples": 12},
          "frobenius_error",
          lambda random: norm(KERNEL - plain.fourier_features(POINTS, random, 12, 1.5)))


@pytest.mark.parametrize("sketch, keys", [
    ("sparse_stack", {}), ("sparse_stack", {"nonzeros": 2}), ("khatri_rao", {}),
    ("khatri_rao", {"order": 3})], ids=named)
def test_sketches(agree, sketch, keys):
    version = partial(getattr(plain, sketch), **keys)
    agree("low_rank", COHERENT, {"method": "rsvd", "k": 4, "p": 3, "sketch": sketch, **keys},
          "frobenius_error",
          lambda random: norm(COHERENT - plain.rsvd(COHERENT, random, 4, 3, version)))


def test_single_precision(agree):
    agree("low_rank", A, {"method": "rsvd", "k": 4, "p": 2, "precision": "float32"},
          "frobenius_error", lambda random: norm(A - plain.rsvd(A, random, 4, 2)))


@pytest.mark.parametrize("method, keys", [
    ("spir", {"samples": 30, "iterations": 1}), ("fossils", {"samples": 60, "iterations": 2}),
    ("kaczmarz", {"iterations": 15})], ids=named)
def test_least_squares(lab, agree, method, keys):
    exact = np.linalg.lstsq(X, Y, rcond=None)[0]
    entry = {"method": method, **keys} | ({"sketch": "gaussian"} if "samples" in keys else {})
    agree("least_squares", {"file": lab.array("x", X), "rhs": lab.array("y", Y)}, entry,
          "solution_error",
          lambda random: norm(getattr(plain, method)(X, Y, random, **keys) - exact))


@pytest.mark.parametrize("method, keys", [("cg", {}), ("nystrom_pcg", {"k": 4, "p": 2})], ids=named)
def test_linear_systems(agree, method, keys):
    keys = {"mu": 0.01, "max_iterations": 3, **keys}

    def residual(random):
        f = random.normal(size=30)
        x = getattr(plain, method)(PSD, f, random, **keys)
        return norm(f - PSD @ x - 0.01 * x) / norm(f)

    agree("linear_system", PSD, {"method": method, **keys}, "relative_residual", residual)


def test_nystrom_pp(agree):
    agree("trace", PSD, {"method": "nystrom_pp", "samples": 11}, "trace_error",
          lambda random: abs(plain.nystrom_pp(PSD, random, 11) - VALUES.sum()))


@pytest.mark.parametrize("function", plain.FUNCTIONS)
def test_lanczos_quadrature(agree, function):
    keys = {"samples": 9, "steps": 2, "function": function}
    exact = plain.FUNCTIONS[function](VALUES).sum()
    agree("trace", PSD, {"method": "lanczos_quadrature", **keys}, "trace_error",
          lambda random: abs(plain.lanczos_quadrature(PSD, random, **keys) - exact))


@pytest.mark.parametrize("method, keys", [
    ("bks_diagonal", {}), ("bks_diagonal", {"sketch": "gaussian"}), ("xdiag", {})], ids=named)
def test_diagonals(agree, method, keys):
    sketch = {name: getattr(plain, value) for name, value in keys.items()}
    agree("diagonal", SKEW, {"method": method, "samples": 11, **keys}, "diagonal_error",
          lambda random: norm(getattr(plain, method)(SKEW, random, 11, **sketch) - SKEW.diagonal()))


@pytest.mark.parametrize("method, keys", [
    ("rand_cholesky_qr", {}), ("cqrrpt", {"tolerance": 1e-14})], ids=named)
def test_the_preconditioned_matrix_of_a_qr(agree, method, keys):
    agree("qr", X, {"method": method, "samples": 10, "sketch": "gaussian", **keys}, "condition",
          lambda random: np.linalg.cond(plain.sketched_qr(X, random, 10, **keys)[3]))


def test_the_error_of_cqrrpt_where_it_drops_columns(agree):
    def error(random):
        q, r, pivots, _, _ = plain.sketched_qr(A, random, 35, 0.2)
        return norm(A[:, pivots] - q @ r) / norm(A)

    agree("qr", A, {"method": "cqrrpt", "samples": 35, "sketch": "gaussian", "tolerance": 0.2},
          "relative_error", error)


@pytest.mark.parametrize("k, p", [(4, 2), (3, 0), (5, 20)])
def test_the_deterministic_methods_give_the_same_result(lab, k, p):
    trials = lab.run_task("low_rank", A, {"method": "frequent_directions", "p": p},
                          {"method": "qdeim"}, sweep={"k": k}, seeds=1)
    wanted = [plain.frequent_directions(A, k, p), plain.qdeim(A, None, k)]
    for trial, result in zip(trials.itertuples(), wanted, strict=True):
        _, left, right = lab.saved(trial)
        assert_allclose(left @ right, result, atol=1e-12)


@pytest.mark.parametrize("method", ["householder_qr", "pivoted_qr", "cholesky_qr"])
def test_the_deterministic_factorizations_are_lapacks(lab, method):
    [trial] = lab.run_task("qr", A, {"method": method}, seeds=1).itertuples()
    q, r, pivots = lab.parts(trial, "left", "right", "column_indices")
    wanted = plain.linalg.qr(A, mode="economic", pivoting=method == "pivoted_qr")
    assert_allclose(abs(r), abs(wanted[1]), atol=1e-12)
    assert_allclose(q @ r, A[:, pivots], atol=1e-14)
