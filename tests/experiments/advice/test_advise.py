"""The advice is held against runs on the matrix itself, by NumPy and by scikit-learn."""

import json

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from program import with_singular_values
from sklearn.utils.extmath import randomized_svd

J = np.arange(1, 61)
SPECTRA = {"slow": J ** -0.5, "fast": 0.1 ** J, "step": np.where(J <= 5, 1, 0.1),
           "huge": 1e150 / J, "outlier": np.where(J == 1, 1e9, 1 / J)}


def advise(lab, a, rank=5, *flags):
    done = lab.call("advise", lab.array("a", a), "--rank", rank, "--json", *flags)
    return json.loads(done.stdout)


def by_numpy(a, k, method, p, q, rng):
    omega = rng.normal(size=(a.shape[1], k + p))
    if np.iscomplexobj(a):
        omega = omega + 1j * rng.normal(size=omega.shape)
    blocks = [np.linalg.qr(a @ omega)[0]]
    for _ in range(q):
        blocks.append(np.linalg.qr(a @ np.linalg.qr(a.conj().T @ blocks[-1])[0])[0])
    basis = np.linalg.qr(np.hstack(blocks))[0] if method == "block_krylov" else blocks[-1]
    u, s, vt = np.linalg.svd(basis.conj().T @ a, full_matrices=False)
    return basis @ u[:, :k] * s[:k] @ vt[:k]


def ratios(a, k, norm, approximate, runs=200):
    order = {"spectral": 2, "frobenius": "fro"}[norm]
    least = np.linalg.norm(np.diag(np.linalg.svd(a, compute_uv=False)[k:]), order)
    rng = np.random.default_rng(0)
    return np.array([np.linalg.norm(a - approximate(rng), order) / least for _ in range(runs)])


def ratios_of(a, k, norm, setting, **keys):
    return ratios(a, k, norm, lambda rng: by_numpy(a, k, setting["method"], setting["p"],
                                                   setting["q"], rng), **keys)


@pytest.mark.parametrize("name, norm, within, field", [
    *((name, "spectral", 1.05, float) for name in SPECTRA),
    ("slow", "frobenius", 1.01, float), ("outlier", "frobenius", 1.05, float),
    ("slow", "spectral", 1.001, float), ("step", "spectral", 2, complex)])
def test_the_advice_meets_its_target_and_nothing_much_cheaper_does(lab, name, norm, within, field):
    a = with_singular_values(80, 60, SPECTRA[name], field)
    advice = advise(lab, a, 5, "--norm", norm, "--within", within)
    assert advice["reachable"] and advice["q95_ratio"] <= within
    assert np.mean(ratios_of(a, 5, norm, advice) <= within) >= 0.9
    for q in range(advice["matvecs"] // 13):
        width = int(advice["matvecs"] / 1.3 / (2 * q + 2))
        cheaper = {"method": "block_krylov", "p": width - 5, "q": q}
        assert np.mean(ratios_of(a, 5, norm, cheaper, runs=100) <= within) < 0.95


@pytest.mark.parametrize("norm", ["spectral", "frobenius"])
def test_the_table_gives_the_errors_of_real_runs(lab, norm):
    a = with_singular_values(60, 80, SPECTRA["slow"])
    table = advise(lab, a, 5, "--norm", norm)["table"]
    assert len(table) >= 4 and pd.DataFrame(table).matvecs.is_monotonic_increasing
    for row in table:
        low, high = np.quantile(ratios_of(a, 5, norm, row), [0.15, 0.85])
        assert low - 1e-6 <= row["median_ratio"] <= high + 1e-6


def test_the_calls_run_and_cost_what_is_said(lab):
    a = with_singular_values(80, 60, SPECTRA["slow"])
    advice = advise(lab, a)
    lab.run(text=f"matrices: [{{file: a.npy}}]\nalgorithms: [{advice['calls']['config']}]")
    assert set(lab.table("trials").matvecs) == {advice["matvecs"]}
    assert set(lab.table("trials").passes) == {advice["passes"]}

    def by_sklearn(rng):
        call = advice["calls"]["sklearn"][:-1] + f", random_state={rng.integers(2**31)})"
        u, s, vt = eval(call, {"randomized_svd": randomized_svd, "a": a})
        return u * s @ vt

    assert np.mean(ratios(a, 5, "spectral", by_sklearn) <= 1.05) >= 0.9
    text = lab.call("advise", "a.npy", "--rank", 5).stdout
    assert text.startswith(f"Use {advice['method']} with p = {advice['p']} and q = {advice['q']}")
    assert all(call in text for call in advice["calls"].values())
    assert text == lab.call("advise", "a.npy", "--rank", 5, "--threads", 1).stdout


@pytest.mark.parametrize("rank, is_reliable", [(5, True), (3, False), (8, False)])
def test_vectors_are_reliable_only_at_a_gap(lab, rank, is_reliable):
    advice = advise(lab, with_singular_values(80, 60, SPECTRA["step"]), rank)
    assert advice["reliable_vectors"] == is_reliable
    assert any("no clear gap" in note for note in advice["notes"]) != is_reliable


@pytest.mark.parametrize("values, rank, within", [
    ([3, 2, 1], 3, 1.05), ([3, 2, 1], 7, 1.05), ([0], 1, 1.05), (1 / J, 60, 1.05), (1 / J, 5, 1),
    ([1, 1e-13], 1, 1.001)])
def test_a_target_out_of_reach_is_said_to_be(lab, values, rank, within):
    a = with_singular_values(80, 60, values)
    advice = advise(lab, a, rank, "--within", within)
    assert not advice["reachable"] and "out of reach" in advice["notes"][0]
    found = by_numpy(a, rank, advice["method"], advice["p"], advice["q"], np.random.default_rng(0))
    assert np.linalg.norm(a - found, 2) <= 1.001 * advice["least_error"] + 1e-13
    text = lab.call("advise", "a.npy", "--rank", rank, "--within", within).stdout
    assert "out of reach" in text and "at least 95%" not in text


LONG = np.arange(1, 20001)


@pytest.mark.parametrize("values, norm, within", [
    (LONG ** -0.5, "spectral", 1.05), (LONG ** -1.0, "frobenius", 1.01),
    (np.where(LONG <= 5, 3, np.sqrt(1 - (LONG / 20001) ** 0.3)), "spectral", 1.1)],
    ids=["slow", "harmonic", "noise"])
def test_a_modelled_tail_is_declared_and_serves(lab, values, norm, within):
    scipy.io.mmwrite(lab.folder / "a.mtx", scipy.sparse.diags(values))
    advice = json.loads(lab.call("advise", "a.mtx", "--rank", 5, "--json", "--norm", norm,
                                 "--within", within).stdout)
    assert advice["known_values"] < 50 and any("modelled" in note for note in advice["notes"])
    lab.run(seeds=60, matrices=[{"file": "a.mtx"}], metrics=[f"{norm}_ratio"], sweep={"k": 5},
            algorithms=[{key: advice[key] for key in ("method", "p", "q")}])
    real = lab.table("trials")[f"{norm}_ratio"]
    assert np.mean(real <= within) >= 0.9
    assert real.quantile(0.15) - 1e-4 <= advice["median_ratio"] <= real.quantile(0.85) + 1e-4


def test_the_keys_of_a_file_apply(lab):
    a = with_singular_values(80, 60, SPECTRA["slow"]) + 1
    expected = np.linalg.svd(a - a.mean(axis=0), compute_uv=False)[5]
    assert advise(lab, a, 5, "--center")["least_error"] == pytest.approx(expected)


@pytest.mark.parametrize("flags, cause", [
    ([], "--rank is missing"), (["--rank", 0], "--rank must be"),
    (["--rank", 5], "exceeds the shorter side"), (["--rank", 1, "--within", 0.05], "write 1.05"),
    (["--rank", 1, "--within", "nan"], "finite"), (["--rank", 1, "--norm", "fro"], "frobenius")])
def test_bad_input_is_refused(lab, flags, cause):
    assert cause in lab.call("advise", lab.array("a", np.eye(4)), *flags, status=2).stderr


@pytest.mark.extended
def test_the_advice_holds_on_the_public_matrices(lab, shared):
    for name in pd.read_csv(shared / "reference" / "spectra.csv").file:
        path = shared / "data" / name
        advice = json.loads(lab.call("advise", path, "--rank", 10, "--json").stdout)
        lab.run("--fresh", seeds=100, matrices=[{"file": str(path)}], sweep={"k": 10},
                algorithms=[{key: advice[key] for key in ("method", "p", "q")}])
        assert (lab.table("trials").spectral_ratio <= 1.05).mean() >= 0.9, name
