"""NumPy versions of the methods pass the theorems of the built-in ones, and faulty ones fail."""

import numpy as np
import numpy_versions as plain
import pytest
import scipy.linalg
from program import psd_with_eigenvalues

import sketchlab

pinv = np.linalg.pinv
SPECTRA = {"slow": 1 / np.arange(1, 31), "steep": np.exp(-np.arange(30)), "low": np.ones(3)}


def cx(a, rng, samples):
    weights = (a ** 2).sum(axis=0)
    chosen = np.unique(rng.choice(len(weights), samples, p=weights / weights.sum()))
    basis = scipy.linalg.orth(a[:, chosen])
    return {"left": basis, "right": basis.T @ a, "column_indices": chosen}


def cur(a, rng, samples):
    columns, rows = (cx(a, rng, samples)["column_indices"] for _ in range(2))
    core = pinv(a[:, columns]) @ a @ pinv(a[rows])
    u, s, vt = np.linalg.svd(core, full_matrices=False)
    return {"left": a[:, columns] @ u * s, "right": vt @ a[rows], "column_indices": columns,
            "row_indices": rows}


def pivoted_qr(a, k):
    q, _, order = scipy.linalg.qr(a, pivoting=True)
    return {"left": q[:, :k], "right": q[:, :k].T @ a, "column_indices": np.sort(order[:k])}


def deim(a, k):
    v = np.linalg.svd(a)[2][:k].T
    chosen = scipy.linalg.lu(v)[0].argmax(axis=0)[:k]
    return {"left": a[:, chosen], "right": np.linalg.solve(v[chosen].T, v.T),
            "column_indices": chosen}


def nystrom(a, rng, k, p):
    omega = rng.normal(size=(len(a), k + p))
    values, vectors = np.linalg.eigh(omega.T @ a @ omega)
    kept = values > 1e-15 * values[-1]
    factor = a @ omega @ vectors[:, kept] / np.sqrt(values[kept])
    return {"left": factor, "right": factor.T, "sketch": omega.T}


def single_pass_svd(a, rng, k, p, row_samples):
    basis = np.linalg.qr(a @ rng.normal(size=(len(a), k + p)))[0]
    psi = rng.normal(size=(row_samples, len(a)))
    return basis, pinv(psi @ basis) @ psi @ a


def svd(a, k):
    u, s, vt = np.linalg.svd(a)
    return u[:, :k], s[:k], vt[:k]


def run(function, values, judge_as=None, **parameters):
    entry = {"method": function, "judge_as": judge_as or function.__name__, "k": 3, **parameters}
    return sketchlab.run({"seeds": 60, "matrices": [{"array": psd_with_eigenvalues(30, values)}],
                          "algorithms": [entry]})


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("function, parameters, guarantee", [
    (cx, {"samples": 8}, "cx_structural"), (cur, {"samples": 8}, "cur_structural"),
    (pivoted_qr, {}, "pivoted_qr_residual"), (deim, {}, "interpolation_error"),
    (nystrom, {"p": 4}, "nystrom_structural"), (single_pass_svd, {"p": 4}, "generalized_nystrom"),
    (svd, {}, "optimal_error")], ids=lambda value: getattr(value, "__name__", ""))
def test_a_sound_version_passes(function, parameters, guarantee, spectrum):
    results = run(function, SPECTRA[spectrum], **parameters)
    results.assert_passed()
    assert set(results.verdicts.query("guarantee == @guarantee").verdict) == {"pass"}


def test_a_square_second_sketch_is_found_without_any_sketch():
    results = run(lambda a, rng, k, p: single_pass_svd(a, rng, k, p, k + p + 1), SPECTRA["slow"],
                  "single_pass_svd", p=4)
    assert "generalized_nystrom" in set(results.verdicts.query("verdict == 'fail'").guarantee)


def test_a_subspace_embedding():
    def sketched(a, rng, samples):
        return rng.normal(size=(samples, len(a))) @ a / np.sqrt(samples)

    results = sketchlab.run({
        "task": "embedding", "matrices": [{"generator": "regression", "rows": 100, "cols": 4}],
        "algorithms": [{"method": sketched, "judge_as": "subspace"}], "seeds": 40})
    assert set(results.verdicts.verdict) == {"pass"} and results.trials.condition.max() < 2.5


def own_qr(a, rng, samples, tolerance):
    q, r, pivots, _, s = plain.sketched_qr(a, rng, samples, tolerance)
    return {"left": q, "right": r, "column_indices": pivots, "sketch": s}


def own_diagonal(a, rng, samples):
    return plain.bks_diagonal(a, rng, samples)


def own_cg(a, rhs, mu):
    return np.linalg.solve(a + mu * np.eye(len(a)), rhs)


@pytest.mark.parametrize("task, entry, sound, faulty, guarantee", [
    ("qr", {"judge_as": "cqrrpt"}, own_qr,
     lambda a, rng, samples: own_qr(a, rng, samples, 0.1), "qr_stability"),
    ("qr", {}, lambda a: tuple(np.linalg.qr(a)), lambda a: plain.cholesky_qr(a), None),
    ("diagonal", {"judge_as": "bks_diagonal", "samples": 8}, own_diagonal,
     lambda a, rng: own_diagonal(a, rng, 4), "diagonal_variance"),
    ("linear_system", {"judge_as": "cg", "mu": 0.1}, own_cg,
     lambda a, rhs, mu: own_cg(a, rhs, 1.01 * mu), "residual_tolerance")])
def test_the_other_tasks_tell_a_sound_version_from_a_faulty_one(task, entry, sound, faulty,
                                                                guarantee):
    a = psd_with_eigenvalues(30, np.geomspace(1, 1e-5, 30))
    results = sketchlab.run({"task": task, "seeds": 100, "matrices": [{"array": a}], "algorithms": [
        {"name": "sound", "method": sound, **entry},
        {"name": "faulty", "method": faulty, **entry}]})
    assert set(results.trials.status) == {"ok"}
    failed = results.verdicts.query("verdict == 'fail'")
    if guarantee is None:
        loss = results.trials.groupby("algorithm").orthogonality_loss.max()
        assert loss["sound"] < 1e-14 and loss["faulty"] > 1e-9
    else:
        assert set(zip(failed.algorithm, failed.guarantee)) == {("faulty", guarantee)}
