"""`rhs`, `points_file`, `weights` and `labels` take a table as `file` does."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from program import write_bed

TEXT = "My title\nname;u;w\na;0,5;0\nb;NA;2\nc;1,5;0\nd;4;1\n"
KEYS = {"file": "t.csv", "columns": "w"}
A = np.random.default_rng(0).normal(size=(4, 4))
USES = {
    "file": lambda given: {"matrices": [given if isinstance(given, dict) else {"file": given}]},
    "rhs": lambda given: {"task": "least_squares", "matrices": [{"file": "a.npy", "rhs": given}],
                          "algorithms": [{"method": "exact"}]},
    "points_file": lambda given: {"matrices": [{"generator": "kernel", "points": "file",
                                                "points_file": given}]},
    "weights": lambda given: {"algorithms": [{"method": "cx", "k": 1, "samples": 40,
                                              "distribution": "file", "weights": given}]}}


def use(lab, key, given, status=0):
    lab.array("a", A)
    return lab.run("--fresh", status=status, seeds=1, sweep=None, **{
        "matrices": [{"file": "a.npy"}], "algorithms": [{"method": "svd", "k": 1}],
        **USES[key](given)}).stderr


@pytest.mark.parametrize("key", USES)
def test_the_same_keys_and_notes(lab, key):
    lab.write("t.csv", TEXT)
    notes = use(lab, key, {**KEYS, "columns": "u", "missing": "mean", "decimal": "comma"})
    assert "t.csv: left out a header row, 1 line of text above the data\n" in notes
    assert "t.csv: put the column's mean in 1 missing cell" in notes
    error = use(lab, key, "t.csv", status=2)
    assert "t.csv:4:3: column 2 ('u') holds 'NA'" in error
    assert (f"as in {key}: {{file: t.csv, columns: ...}}" in error) == (key != "file")
    np.savez(lab.folder / "t.npz", u=np.ones(4), w=np.arange(4.0))
    use(lab, key, {"file": "t.npz", "variable": "w"})


def test_weights_from_two_columns_of_one_file(lab):
    lab.write("t.csv", "v,w\n1,0\n0,2\n1,0\n0,1\n")
    use(lab, "weights", [{**KEYS, "columns": "v"}, KEYS])
    drawn = [sorted(lab.parts(trial, "column_indices")[0])
             for trial in lab.table("trials").itertuples()]
    assert drawn == [[0, 2], [1, 3]]
    lab.call("check", "out")


@pytest.mark.parametrize("content", ["0; 2.500; 0; 1.125", "w\n0 2.5,0,1"])
def test_a_plain_list_of_weights_has_a_decimal_point(lab, content):
    use(lab, "weights", lab.write("w", content))
    assert sorted(lab.parts(next(lab.table("trials").itertuples()), "column_indices")[0]) == [1, 3]


def test_x_and_y_cannot_each_drop_rows(lab):
    lab.write("t.csv", "x,y\n1,NA\nNA,2\n3,5\n4,4\n")
    entry = {"file": "t.csv", "missing": "drop"}
    assert "could each drop other rows" in lab.refusal(
        "least_squares", {**entry, "columns": "x", "rhs": {**entry, "columns": "y"}},
        {"method": "exact"})


CALLS = np.random.default_rng(0).integers(3, size=(4, 9)).astype(float)


def populations(lab, content, status=0, **keys):
    write_bed(lab, CALLS)
    lab.write("l", content)
    entry = {"file": "g.bed", "labels": {"file": "l", **keys} if keys else "l"}
    notes = lab.run("--fresh", status=status, seeds=1, sweep={"k": 1}, matrices=[entry]).stderr
    if status != 0:
        return notes
    return json.loads((lab.out / "manifest.json").read_text())["matrices"][0]["populations"], notes


@pytest.mark.parametrize("content, keys", [
    ("x y\nz\nz\nx y\n", {"delimiter": "tab"}), ("pop\n\"x y\"\nz\nz\nz\n", {"header": True}),
    ("id,pop\np1,z\np0,x y\np2,z\np3,z\n", {}), (",pop\n0,x y\n1,z\n2,z\n3,z\n", {}),
    ('"pop"\n"1" "x y"\n"2" "z"\n"3" "z"\n"4" "z"\n', {}),
    ("pop;age;id\nz;1;p3\nz;2;p2\nz;3;p1\nx y;4;p0\n", {"columns": ["id", "pop"]}),
    ("f\tp0\tx y\nf\tp1\tz\nf\tp2\tz\nf\tp3\tz\n".encode("utf-16"), {})])
def test_labels_as_a_table(lab, content, keys):
    assert populations(lab, content, **keys)[0] == ["x y", "z"]


def test_people_without_a_label(lab):
    found, notes = populations(lab, "p0,x\np1,\np2,-9\np3,y\n")
    assert found == ["x", "NA", "-9", "y"] and "labels: {file: l, missing: ...}" in notes
    found, notes = populations(lab, "p0,x\np2,-9\np3,y\n", missing="drop")
    assert found == ["x", "y"] and "left out 2 people with no label" in notes
    assert_array_equal(lab.matrix(file="g.bed", coding="counts",
                                  labels={"file": "l", "missing": "drop"}), CALLS[[0, 3]])
    assert "'header: true'" in populations(lab, "pop\nx\nx\ny\ny\n", status=2)
    assert "labels are words" in populations(lab, "x\nx\ny\ny\n", status=2, missing="mean")


@pytest.mark.parametrize("suffix", ["npy", "mtx"])
@pytest.mark.parametrize("size", [0.3, -1e-40, 7e80])
def test_a_column_that_is_constant_up_to_rounding(lab, suffix, size):
    import scipy.io

    steps = np.array([0, 1, -1, 2])
    a = np.column_stack([A[:, 0], size + steps * np.spacing(size), size * (1 + 1e-12 * steps)])
    np.save(lab.folder / "a.npy", a)
    scipy.io.mmwrite(lab.folder / "a.mtx", scipy.sparse.coo_matrix(a), precision=17)
    assert_allclose(lab.matrix(file=f"a.{suffix}", standardize=True).std(0, ddof=1), [1, 0, 1])
    notes = lab.notes(f"a.{suffix}", "--standardize")
    assert "up to rounding: the column 2" in notes and "never change in the column 3" in notes


@pytest.mark.parametrize("rows", [30, 300_000])
def test_a_rank_that_only_the_scales_of_columns_cut(lab, rows):
    random = np.random.default_rng(0)
    x, y = random.normal(size=(rows, 4)), random.normal(size=rows)
    entry = {"file": lab.array("x", x * [1e-9, 1, 1, 1e9]), "rhs": lab.array("y", y)}

    def solve(**keys):
        return lab.run("--fresh", task="least_squares", seeds=1, sweep=None,
                       matrices=[{**entry, **keys}], algorithms=[{"method": "exact"}]).stderr

    assert "x is cut to rank 3 of 4" in solve() and "is cut" in lab.call("check", "out").stderr
    assert "is cut" not in solve(scale_columns=True)
    assert lab.table("trials").optimal_residual[0] ** 2 == pytest.approx(
        np.linalg.lstsq(x, y, rcond=None)[1][0])
    lab.array("x", x[:, [0, 1, 2, 2]] * [1, 1, 1, 1000])
    assert "is cut" not in solve()
