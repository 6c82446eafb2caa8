"""A kernel that is psd only to the digits that were saved."""

import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose

POINTS = np.random.default_rng(0).uniform(size=(150, 2))
KERNEL = np.exp(-((POINTS[:, None] - POINTS) ** 2).sum(-1) / 2)
PSD_METHODS = [{"method": "nystrom", "k": [3, 12, 40], "p": 10},
               {"name": "columns", "method": "nystrom", "k": 5, "distribution": "uniform",
                "samples": [10, 60]},
               {"method": ["rp_cholesky", "greedy_cholesky", "uniform_cholesky"], "k": 5,
                "samples": [10, 60]}]


def save(lab, form, a=KERNEL):
    if form == "mtx":
        scipy.io.mmwrite(lab.folder / "a.mtx", scipy.sparse.coo_matrix(a), precision=7)
        return "a.mtx", scipy.io.mmread(lab.folder / "a.mtx").toarray()
    if form.startswith("%"):
        np.savetxt(lab.folder / "a.txt", a, form)
        return "a.txt", np.loadtxt(lab.folder / "a.txt")
    if form == "computed":  # in single precision, and so not quite symmetric
        factor = np.linalg.cholesky(a + 1e-12 * np.eye(len(a))).astype("f4")
        a = (factor * np.float32(0.3)) @ (factor / np.float32(0.3)).T
    a = a.astype("f2" if form == "half" else "f4").astype(float if form == "widened" else "f4")
    return lab.array("a", a), a.astype(float)


@pytest.mark.parametrize("form", ["float32", "widened", "computed", "half", "%.6g", "%.5f", "%.10e",
                                  "mtx"])
def test_it_runs_and_is_scored_as_it_is_stored(lab, form):
    name, a = save(lab, form)
    notes = lab.run(seeds=20, sweep=None, matrices=[{"file": name}], algorithms=PSD_METHODS).stderr
    assert "a is psd only to the precision stored" in notes
    trials = lab.table("trials")
    assert set(trials.status) == {"ok"} and "pass" in set(lab.verdicts("nystrom_expected").verdict)
    shift = json.loads((lab.out / "manifest.json").read_text())["matrices"][0]["psd_shift"]
    least = -np.linalg.eigvalsh((a + a.T) / 2)[0]
    assert least < shift < 4 * least + np.linalg.norm(a - a.T)
    # Past the numerical rank the error stays at the size of the noise.
    assert trials.query("k == 40").spectral_error.max() < 100 * shift + 1e-9
    trial = next(trials.itertuples())
    _, left, right = lab.saved(trial)
    assert_allclose(trial.spectral_error, np.linalg.norm(a - left @ right, 2), rtol=1e-6)
    lab.call("check", "out")


def test_the_other_methods_do_not_depend_on_it(lab):
    name, _ = save(lab, "%.6g")
    rsvd = {"method": "rsvd", "k": [3, 30]}
    alone, beside = (lab.run_task("low_rank", {"file": name}, *algorithms).query("method == 'rsvd'")
                     for algorithms in ([rsvd], [rsvd, *PSD_METHODS]))
    assert list(alone.spectral_ratio) == list(beside.spectral_ratio)


def test_traces_and_eigenvectors(lab):
    name, a = save(lab, "computed")
    trials = lab.run_task("trace", {"file": name}, {"method": "xnystrace", "samples": 60}, seeds=50)
    assert trials.trace_error.max() < 1e-5 * a.trace()
    trials = lab.run_task("eigen", {"file": name}, {"method": ["power", "lanczos"],
                                                    "iterations": [2, 30]})
    assert trials.query("iterations == 30").angle_sine.max() < 1e-6


@pytest.mark.parametrize("form, a", [("float32", KERNEL - 1e-3 * np.eye(150)),
                                     ("%.6g", KERNEL - 1e-2 * np.eye(150)),
                                     ("%.17g", KERNEL - 1e-9 * np.eye(150)),
                                     ("%d", np.array([[9999, 10000], [10000, 9999]])),
                                     ("%.2f", np.array([[1, 1.01], [1.01, 1]]))], ids=range(5))
def test_more_than_its_precision_explains_is_refused(lab, form, a):
    assert "has the eigenvalue -" in lab.refusal("low_rank", {"file": save(lab, form, a)[0]},
                                                 {"method": "nystrom", "k": 1})
