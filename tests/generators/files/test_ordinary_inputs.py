"""The small inputs of ../shared/data/ordinary, and the real files of ../shared/data/formats."""

import json

import numpy as np
import pandas as pd
import pytest

S1 = 9.195004183
SPARSE = (5, 4, 6.312380126, "sparse")
CALLS = (6, 4, 4.545302198, "packed")


@pytest.fixture
def ordinary(shared):
    return shared / "data" / "ordinary"


def check(found, rows, cols, largest, storage="dense"):
    assert (found["rows"], found["cols"], found["storage"]) == (rows, cols, storage)
    assert found["singular_values"][0] == pytest.approx(largest, rel=1e-9)


@pytest.mark.parametrize("name, wanted", [
    *((name, (4, 3, S1)) for name in [
        "01_r_unquoted.txt", "01_r_unquoted_tab.tsv", "09_repeated_index.csv", "09_unnamed_0.csv",
        "13_dense.npz", "13_v5.mat", "13_v73.mat", "13_cells.h5ad", "15_p53.txt",
        "15_percent_comment.txt", "15_percent_header.txt"]),
    *((name, SPARSE) for name in ["07_octave_sparse.txt", "12_single_percent.mtx", "13_sparse.npz",
                                  "13_v7_sparse.mat", "13_libsvm.txt"]),
    *((name, CALLS) for name in ["07_eigenstrat.geno", "13_calls.vcf", "14_fam7.bed",
                                 "14_bim5.bed"]),
    ("05_complex_first.csv", (4, 3, 9.808222575)),
    ("07_snap_edges.txt", (5, 5, 1.618033989, "sparse")),
    ("12_unsigned_integer.mtx", (5, 4, 12.62476025, "sparse")),
    ("13_10x.h5", (4, 3, 5.876205148, "sparse")),
    ("13_harwell_boeing.rua", (4, 4, 6.312380126, "sparse")),
    ("13_rutherford_boeing.rb", (3, 3, 7.669079088, "sparse")),
    ("13_grey.tif", (8, 12, 1219.323967)), ("13_true_false.csv", (4, 3, 2.10100299)),
    ("13_complex_numpy.csv", (3, 2, 11.11922515)), ("13_complex_matlab.csv", (3, 2, 11.11922515))])
def test_what_the_content_settles(lab, ordinary, name, wanted):
    check(lab.inspect(ordinary / name), *wanted)


def test_a_small_jpeg(lab, ordinary):
    assert lab.inspect(ordinary / "13_grey.jpg")["singular_values"][0] == pytest.approx(1218.96,
                                                                                        rel=1e-3)


@pytest.mark.parametrize("name, words, option, wanted", [
    ("04_years.csv", "'header: true'", "--header=true", (4, 3, S1)),
    ("04_named_corner.csv", "'header: true'", "--header=true", (4, 3, S1)),
    ("04_wavelengths.csv", "'header: true'", "--header=true", (4, 3, S1 / 10)),
    ("04_pandas_two_columns.csv", "'header: true'", "--header=true", (4, 2, 8.927681931)),
    ("05_percent.csv", "('rate') is left out", "--amounts=true", (4, 3, 8.815306471)),
    ("05_currency.csv", "('price') is left out", "--amounts=true", (4, 3, 19.96795905)),
    ("07_snap_edges.txt", "read as an edge list", "--format=table", (6, 2, 7.017297807)),
    ("08_nan_row.csv", "1 row of missing cells within the data; 'missing: mean'", "--missing=mean",
     (4, 3, 9.869838808))])
def test_what_it_cannot_is_said_with_a_key_that_works(lab, ordinary, name, words, option, wanted):
    assert words in lab.notes(ordinary / name)
    check(lab.inspect(ordinary / name, option), *wanted)


def test_two_arrays_are_listed(lab, ordinary):
    error = lab.call("inspect", ordinary / "13_two_arrays.npz", status=2).stderr
    assert "'variable' chooses among 'train' (" in error and "'test' (" in error
    assert lab.inspect(ordinary / "13_two_arrays.npz", "--variable=test")["cols"] == 3


def run(lab, ordinary, name, *settings, status=0):
    return lab.call("run", ordinary / f"{name}.yaml", "--out", "out", "--fresh", "--no-report",
                    *(f"--set={one}" for one in settings), status=status).stderr


def spectrum(lab):
    [path] = (lab.out / "references").iterdir()
    return pd.read_csv(path).singular_value


def test_both_counts_of_columns_are_named(lab, ordinary):
    notes = run(lab, ordinary, "02_column_numbers")
    assert "column 4, 'z'; that is column 5 of the file" in notes and "the column 'y' of" in notes
    assert lab.table("trials").optimal_residual[1] == pytest.approx(0.6388032875)


@pytest.mark.parametrize("name, rank", [("03_timestamp_s", 2), ("03_timestamp_ns", 1)])
def test_a_rank_lost_to_scales(lab, ordinary, name, rank):
    notes = run(lab, ordinary, name)
    assert f"m is cut to rank {rank} of 3" in notes and "'standardize: true'" in notes
    assert "is cut" not in run(lab, ordinary, name, "matrices.m.scale_columns=true")
    assert lab.table("trials").optimal_residual[0] == pytest.approx(0.0456743, rel=1e-6)


def test_points(lab, ordinary):
    assert "left out a header row, a first column of row" in run(lab, ordinary, "06_no_notes")
    assert spectrum(lab)[0] == pytest.approx(2.999552079)
    run(lab, ordinary, "06_standardize")
    assert spectrum(lab)[0] == pytest.approx(1.941927396)
    for name in ("06_advice", "06_columns"):
        assert "points_file: {file: " in run(lab, ordinary, name, status=2)
    entry = {"file": str(ordinary / "06_points_labelled.csv"), "columns": ["u", "v"]}
    run(lab, ordinary, "06_advice", f"matrices.m.points_file={json.dumps(entry)}")
    assert spectrum(lab)[0] == pytest.approx(2.999552079)


def test_an_almost_constant_column(lab, ordinary):
    assert "constant up to rounding: the column 'total'" in run(lab, ordinary, "10_standardize")
    assert spectrum(lab)[0] == pytest.approx(2.042635402) and spectrum(lab)[2] == 0


def test_kernels_that_are_psd_as_stored(lab, ordinary):
    notes = run(lab, ordinary, "11_psd")
    assert "precision stored, float32" in notes and "precision stored, 6 digits" in notes
    trials = lab.table("trials")
    assert list(trials.status) == ["ok"] * 4
    np.testing.assert_allclose(trials.spectral_ratio * trials.sigma_k1, trials.spectral_error)


def test_labels(lab, ordinary):
    assert "'-9' and 'NA' usually mark people with no label" in run(lab, ordinary, "14_missing")
    notes = run(lab, ordinary, "14_cased")
    assert "'North' and 'north' differ only in case" in notes and "'SOUTH' and 'south'" in notes


def test_the_real_files_have_their_reference_values(lab, shared):
    reference = pd.read_csv(shared / "reference" / "format_spectra.csv")
    assert len(reference) == len([path for path in (shared / "data" / "formats").iterdir()
                                  if path.is_file()])
    for wanted in reference.itertuples():
        found = lab.inspect(shared / "data" / wanted.file)
        assert (found["rows"], found["cols"]) == (wanted.rows, wanted.cols), wanted.file
        values = [found["frobenius_norm"], *found["singular_values"], *[np.nan] * 11]
        given = np.array([wanted.frobenius_norm, wanted.sigma_1, wanted.sigma_2, wanted.sigma_11])
        known = np.isfinite(given)
        np.testing.assert_allclose(np.take(values, [0, 1, 2, 11])[known], given[known],
                                   rtol=2e-3 if "jpg" in wanted.file else 1e-8, err_msg=wanted.file)


@pytest.mark.parametrize("name, copy", [("west0479.rb", "west0479.mtx"),
                                        ("494_bus.mat", "494_bus.mtx")])
def test_two_copies_agree_entry_for_entry(lab, shared, name, copy):
    np.testing.assert_array_equal(lab.matrix(file=str(shared / "data" / "formats" / name)),
                                  lab.matrix(file=str(shared / "data" / "mtx" / copy)))


def test_the_label_of_libsvm_is_the_response(lab, shared):
    trials = lab.run_task("least_squares", {"file": str(shared / "data/formats/heart_scale")},
                          {"method": "exact"}, seeds=1)
    assert trials.cols[0] == 13 and trials.optimal_residual[0] == pytest.approx(11.18808727)
