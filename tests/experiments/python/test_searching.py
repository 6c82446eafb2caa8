"""`refute` and `advise` on functions and arrays."""

import gc
import json

import numpy as np
import pytest
import scipy.sparse

import sketchlab


def shrunk(a, k, factor):
    u, s, vt = np.linalg.svd(a)
    return u[:, :k], factor * s[:k], vt[:k]


def config(low):
    return {"matrices": [{"array": np.diag([4.0, 2, 1])}],
            "algorithms": [{"method": shrunk, "k": {"search": [1, 2]},
                            "parameters": {"factor": {"search": [low, 1.0]}}}],
            "expect": [{"name": "optimal", "metric": "spectral_ratio", "kind": "always",
                        "at_most": 1}]}


def test_a_function_is_refuted_and_its_case_runs_again():
    found = sketchlab.refute(config(0.6), trials=1000)
    assert found.refuted and found.case["k"] == 2
    assert found.tightness == pytest.approx(4 * (1 - found.case["factor"]))
    with pytest.raises(AssertionError, match="optimal fails"):
        found.assert_passed()
    results, factor = found.run(), found.case["factor"]
    del found
    gc.collect()
    assert not results.passed and set(results.trials["factor"]) == {factor}
    assert results.replay(results.trials["cell"][0], 1)["left"].shape == (3, 2)


def test_a_true_claim_stands_and_the_files_stay(tmp_path):
    found = sketchlab.refute(config(0.8), "optimal", trials=500, out=tmp_path / "found")
    found.assert_passed()
    assert not found.refuted and found.tightness == pytest.approx(1) and "no proof" in repr(found)
    assert found.worst == tmp_path / "found" / "worst.yaml" and found.worst.exists()


def test_progress_is_shown(capsys):
    sketchlab.refute("search/never_worse", trials=2000, progress=True)
    assert "trials" in capsys.readouterr().err


def test_errors_speak_of_keys_and_arguments():
    with pytest.raises(sketchlab.ConfigError, match=r'\["parameters"\]\["factor"\].*lower end'):
        sketchlab.refute(config(2.0))
    with pytest.raises(sketchlab.ConfigError, match="^claim: .*did you mean 'optimal'"):
        sketchlab.refute(config(0.5), "optimum")
    with pytest.raises(sketchlab.ConfigError, match="^rank 9 exceeds"):
        sketchlab.advise(np.eye(3), 9)


def test_advice_on_an_array_is_that_on_its_file(lab):
    a = np.diag(1 / np.arange(1.0, 41))
    expected = json.loads(lab.call("advise", lab.array("a", a), "--rank", 4, "--within", 1.01,
                                   "--norm", "frobenius", "--json").stdout)
    for given in (a, scipy.sparse.csr_matrix(a), lab.folder / "a.npy"):
        advice = sketchlab.advise(given, 4, within=1.01, norm="frobenius", transpose=True)
        assert (advice.calls, advice.matvecs) == (expected["calls"], expected["matvecs"])
        assert list(advice.table["p"]) == [row["p"] for row in expected["table"]]
