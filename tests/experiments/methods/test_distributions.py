"""Distributions as a config uses them: weights from files, and scores from the reference."""

import numpy as np
import pandas as pd
import pytest
from program import with_singular_values

A = with_singular_values(6, 4, np.array([4.0, 3, 2, 1]))
BY_FILE = {"method": "cx", "k": 1, "samples": 50, "distribution": "file", "weights": "w"}


def run_with_weights(lab, content, *flags, status=0, **algorithm):
    lab.write("w", content)
    return lab.run_on(A, *flags, seeds=1, sweep=None, algorithms=[{**BY_FILE, **algorithm}],
                      status=status)


def drawn(lab, side="column"):
    lab.saved(next(lab.table("trials").itertuples()))
    return sorted(lab.part(f"{side}_indices"))


@pytest.mark.parametrize("content", [
    "0\n2.5\n0\n1e0\n", "0,2.5,0,1", "0; 2.5; 0; 1\r\n", "0\t2.5\t0\t1", '"0"\n"2.5"\n"0"\n"1"',
    "\ufeffmy weight\r\n0\r\n2.5\r\n\r\n# last two\r\n0\r\n1", "0\n2.5\n0\n1".encode("utf-16"),
    "%%MatrixMarket matrix coordinate real general\n4 1 2\n2 1 2.5\n4 1 1\n"])
def test_weights_as_people_write_them(lab, content):
    run_with_weights(lab, content)
    assert drawn(lab) == [1, 3]


def test_weights_for_both_sides_as_npy_beside_a_config_elsewhere(lab):
    (lab.folder / "study").mkdir()
    np.save(lab.folder / "study" / "a.npy", A)
    np.save(lab.folder / "study" / "c.npy", [1, 0, 1, 0])
    np.save(lab.folder / "study" / "r.npy", [[0, 0, 1, 0, 0, 1.0]])
    lab.write("study/c.yaml", "{seeds: 1, matrices: [{file: a.npy}], sweep: {row_weights: r.npy}, "
              "algorithms: [{method: cur, k: 1, samples: 50, distribution: file, weights: c.npy}]}")
    lab.call("run", "study/c.yaml", "--out", "out", "--no-report")
    assert (drawn(lab), drawn(lab, "row")) == ([0, 2], [2, 5])


def test_mix_reaches_columns_without_weight(lab):
    run_with_weights(lab, "0 1 0 0", mix=0.9)
    assert drawn(lab) == [0, 1, 2, 3]


@pytest.mark.parametrize("content, message", [
    ("1\n2\n3\n", "holds 3 weights, and the matrix has 4 columns"),
    ("1\n-2\n3\n4\n", "w: weight 2 is -2, and none may be negative"),
    ("1,2,nan,4", "w:1:5: column 3 holds 'nan'"),
    ("1.5abc\n1\n2\n3\n4", "w:1:1: column 1 holds '1.5abc'"),
    ("1\nNA\n3\n4", "w:2:1: column 1 holds 'NA'"),
    ("1,5\n2,5\n", "one row or one column, not 2 x 2"),
    ("0\n1\n2\n3\n4", "if the first is a heading, set 'header: true'"),
    ("0\n0\n0\n0", "no positive weight"),
    ("", "the file is empty"),
    ("%%MatrixMarket matrix array real general\n2 2\n1\n1\n1\n1\n", "not 2 x 2"),
    ("%%MatrixMarket matrix array real general\n4 1\n1\n1\n-1\n1\n", "weight 3 is -1")])
def test_bad_weights_stop_the_run_before_any_work(lab, content, message):
    error = run_with_weights(lab, content, status=2).stderr
    assert message in error and "c.yaml:1:" in error and not lab.out.exists()


def test_stored_results_know_the_content_of_their_weights(lab):
    run_with_weights(lab, "1 1 0 0")
    cell = lab.table("trials").cell[0]
    assert "the content of the input weights" in run_with_weights(lab, "0 0 1 1", status=2).stderr
    assert "has changed" in lab.call("replay", "out", "--cell", cell, "--seed", 1, status=2).stderr
    (lab.folder / "w").unlink()
    lab.call("check", "out")


@pytest.mark.parametrize("field", [float, complex])
def test_reference_scores_are_marked_charged_and_equal_to_computed_ones(lab, field):
    printed = lab.run_on(with_singular_values(30, 45, 0.8 ** np.arange(30), field), algorithms=[
        {"method": ["cx", "cur"], "distribution": ["leverage", "sqrt_leverage", "ridge_leverage"],
         "scores": ["reference", "computed"]}], sweep={"k": 3}).stderr
    assert "reference SVD" in printed
    trials = lab.table("trials")
    reference, computed = (
        trials[trials.scores == source][["frobenius_error", "passes"]].reset_index(drop=True)
        for source in ("reference", "computed"))
    pd.testing.assert_frame_equal(reference, computed, rtol=1e-12)
    assert (lab.table("timings").seconds.isna() == (trials.scores == "reference")).all()
