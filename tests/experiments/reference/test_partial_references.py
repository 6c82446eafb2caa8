"""A reference that is not a full SVD gives the numbers and the verdicts of one."""

import numpy as np
import pandas as pd
import pytest
from program import read_exactly
import scipy.fft
import scipy.linalg
from numpy.linalg import norm

K = 5
J = np.arange(1.0, 1601)
SPECTRA = {
    "slow": 1 / J,
    "steep": 10 ** (-0.8 * J.clip(max=30)),
    "repeated": np.repeat(1 / J[:40], 40),
    "flat_noise": np.where(J <= K, 10 / J, 0.1 * np.sqrt(1.01 - J / 1600)),
    "faint_noise": np.where(J <= K, 1 / J, 1e-7 * (2 - J / 1600)),
    "low_rank": np.where(J <= 3, 1 / J, 0)}
RSVD = {"method": "rsvd", "k": K, "p": 4}


def mixed(a, seed, field):
    """A unitary matrix times A."""
    signs = np.random.default_rng(seed).choice([-1, 1], (len(a), 1))
    return (scipy.fft.fft if field is complex else scipy.fft.dct)(signs * a, axis=0, norm="ortho")


def matrix_with(values, rows, cols, field=float, psd=False):
    a = np.zeros((rows, cols))
    np.fill_diagonal(a, values)
    for seed in range(2):
        a = mixed(mixed(a, seed, field).conj().T, seed if psd else seed + 2, field).conj().T
    return (a + a.conj().T) / 2 if psd else a


def spectral_norm(e):
    e = e if len(e) <= e.shape[1] else e.T
    last = len(e) - 1
    return np.sqrt(scipy.linalg.eigvalsh(e @ e.conj().T, subset_by_index=[last, last])[0])


def stored_values(lab):
    [path] = (lab.out / "references").iterdir()
    return read_exactly(path).singular_value.dropna().values


def check_errors(lab, a, values, *algorithms):
    trials = lab.run_task("low_rank", a, *algorithms, seeds=1)
    for trial in trials.itertuples():
        left, right = (part.reshape(shape) for part, shape in zip(
            lab.parts(trial, "left", "right"), [(len(a), -1), (-1, a.shape[1])]))
        error = a - left @ right
        assert [trial.sigma_k1, trial.tail_frobenius, trial.spectral_error,
                trial.frobenius_error] == pytest.approx(
            [values[K], norm(values[K:]), spectral_norm(error), norm(error)], rel=1e-6,
            abs=1e-13 * values[0])
    found = stored_values(lab)
    assert found == pytest.approx(values[:len(found)], rel=1e-7, abs=1e-13 * values[0])
    return len(found)


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("shape", [(1800, 300), (300, 1800)], ids=["tall", "wide"])
def test_all_values_come_from_a_short_side(lab, spectrum, shape):
    values = SPECTRA[spectrum][:300]
    assert check_errors(lab, matrix_with(values, *shape), values, RSVD,
                        {"method": ["cur", "single_pass_svd"], "k": K}) == 300


@pytest.mark.parametrize("spectrum", [
    name if name == "slow" else pytest.param(name, marks=pytest.mark.extended) for name in SPECTRA])
def test_a_large_dense_matrix_needs_its_leading_values_alone(lab, spectrum):
    values = SPECTRA[spectrum]
    assert check_errors(lab, matrix_with(values, 1600, 1700), values, {**RSVD, "q": [0, 2]},
                        {"method": ["cur", "single_pass_svd"], "k": K}) < 100


@pytest.mark.extended
@pytest.mark.parametrize("spectrum", ["slow", "steep", "faint_noise"])
@pytest.mark.parametrize("field, psd", [(float, True), (complex, True), (complex, False)])
def test_psd_and_complex_matrices(lab, spectrum, field, psd):
    values = SPECTRA[spectrum]
    assert check_errors(lab, matrix_with(values, 1600, 1600, field, psd), values,
                        {**RSVD, "method": "nystrom" if psd else "rsvd"}) < 100


@pytest.mark.parametrize("shape, methods", [
    ((1800, 300), ["cx", "cur", "linear_time_svd", "block_krylov", "interpolative"]),
    pytest.param((1600, 1600), ["cx", "cur", "nystrom", "rp_cholesky"], marks=pytest.mark.extended),
    pytest.param((1600, 1700), ["linear_time_svd"], marks=pytest.mark.extended)])
def test_no_verdict_or_metric_differs_from_the_full_svd(lab, shape, methods):
    a = matrix_with(SPECTRA["slow"][:min(shape)], *shape, psd=shape[0] == shape[1])
    tables = {}
    for extent in ("needed", "full"):
        trials = lab.run_task("low_rank", a, {**RSVD, "q": [0, 1]}, {
            "method": methods, "k": K, "distribution": ["length_squared", "leverage"]},
            reference=extent, seeds=5, metrics="all")
        tables[extent] = trials.select_dtypes("number"), lab.table("verdicts")
    assert len(stored_values(lab)) == min(shape)
    pd.testing.assert_frame_equal(tables["needed"][0], tables["full"][0], rtol=1e-6, atol=1e-11)
    columns = ["cell", "guarantee", "verdict"]
    pd.testing.assert_frame_equal(tables["needed"][1][columns], tables["full"][1][columns])


def test_a_bound_from_leading_values_encloses_the_theorem(lab):
    values = SPECTRA["slow"]
    lab.run_task("low_rank", matrix_with(values, 1600, 1600), {**RSVD, "q": 1}, seeds=5)
    [verdict] = lab.verdicts("hmt_power").itertuples()
    cube = (1 + np.sqrt(K / 3)) * values[K] ** 3 + np.e * 3 / 4 * norm(values[K:] ** 3)
    exact = cube ** (1 / 3) + values[K]  # the cut to rank k adds that
    slack = float(verdict.constants.split("overstated_by<=")[1])
    assert verdict.verdict == "pass" and verdict.bound - 1.01 * slack <= exact <= verdict.bound


@pytest.mark.extended
def test_a_formula_may_read_any_singular_value(lab):
    trials = lab.run_task("low_rank", matrix_with(SPECTRA["slow"], 1600, 1600), RSVD, seeds=1,
                          derived={"far": "sigma(1500)"})
    assert trials.far[0] == pytest.approx(1 / 1500)


@pytest.mark.parametrize("task, shape, algorithm", [
    ("low_rank", (1800, 300), {"method": ["rsvd", "cur"], "k": K}),
    ("low_rank", (1600, 1600), {"method": ["rsvd", "cur"], "k": K}),
    ("leverage", (20000, 40), {"method": "fast"})])
def test_the_bytes_are_the_same_on_any_number_of_threads(lab, monkeypatch, task, shape, algorithm):
    monkeypatch.setenv("SKETCHLAB_CACHE_MB", "0")
    a = matrix_with(J[:min(shape)] ** -2, *shape)
    found = []
    for threads in (1, 2, 7):
        lab.run_on(a, "--fresh", "--threads", threads, task=task, algorithms=[algorithm],
                   sweep=None, seeds=2)
        found.append(lab.reproducible_bytes())
    assert found[0] == found[1] == found[2]


def test_a_cell_gives_the_same_numbers_alone_and_beside_cells_with_its_draws(lab):
    a = matrix_with(SPECTRA["slow"][:300], 300, 300)
    together = lab.run_task("low_rank", a, {"method": "rsvd", "k": [4, 5], "p": [4, 5], "q": [0, 1],
                                            "sketch": ["gaussian", "srht"]}, seeds=2)
    alone = lab.run_task("low_rank", a, {**RSVD, "q": 1, "sketch": "srht"}, seeds=2)
    columns = ["posterior_bound", "structural_spectral_bound", "structural_frobenius_bound"]
    assert np.array_equal(together[together.cell == alone.cell[0]][columns], alone[columns])


def test_an_unknown_extent_is_refused(lab):
    assert "needed" in lab.run(reference="whole", status=2).stderr


@pytest.mark.parametrize("field", [float, complex])
@pytest.mark.parametrize("least", [0, -1e-10])
def test_a_file_is_psd_only_to_rounding_level(lab, field, least):
    a = matrix_with([1, 0.5, *np.zeros(597), least], 600, 600, field, psd=True)
    done = lab.run_on(a, algorithms=[{"method": ["rsvd", "nystrom"]}], sweep={"k": 1}, seeds=1,
                      status=None)
    assert ("has the eigenvalue -1e-10" in done.stdout + done.stderr) == (least < 0)
    assert done.returncode == 0 or least < 0
