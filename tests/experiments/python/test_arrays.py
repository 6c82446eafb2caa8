"""Arrays and other Python values in a config."""

import json

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from functions import A, VALUES, config, refusal, run
from program import listed, singular_values, write_bed

import sketchlab

COUNTS = np.random.default_rng(1).integers(0, 3, size=(12, 7))
FORMS = {
    "fortran": np.asfortranarray, "strided": lambda a: np.repeat(a, 2, axis=1)[:, ::2],
    "big_endian": lambda a: a.astype(">f8"), "half": lambda a: a.astype(np.float16),
    "lists": np.ndarray.tolist, "rows": list, "frame": pd.DataFrame,
    "nullable": lambda a: pd.DataFrame(a).astype("Int64"),
    "mixed": lambda a: pd.DataFrame(a).astype({0: float, 1: "int8", 2: "Float32"}),
    "sparse_frame": lambda a: pd.DataFrame(a).astype(pd.SparseDtype(float, 0.0)),
    "filled_frame": lambda a: pd.DataFrame(a).astype(pd.SparseDtype(float, 1.0)),
    "masked": np.ma.masked_array, "csr": scipy.sparse.csr_array, "csc": scipy.sparse.csc_matrix,
    "coo": scipy.sparse.coo_array, "lil": scipy.sparse.lil_matrix, "dok": scipy.sparse.dok_array}


def matrix_of(results):
    return results.replay(results.cells["cell"][0], 1)["matrix"]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_an_array_is_the_same_matrix(form):
    np.testing.assert_array_equal(matrix_of(run(matrix=FORMS[form](COUNTS))), COUNTS)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, pd.DataFrame])
@pytest.mark.parametrize("a", [A * 1e-60, A + 1j * A[::-1], A > 0], ids=["tiny", "complex", "bool"])
def test_entries_keep_every_bit(form, a):
    np.testing.assert_array_equal(matrix_of(run(matrix=form(a))), a)


def test_the_ids_depend_on_the_entries_alone():
    def cell(a):
        return run(matrix=a).cells["cell"][0]

    assert cell(A) == cell(np.asfortranarray(A)) == cell(pd.DataFrame(A)) != cell(2 * A)
    halves = scipy.sparse.coo_array(([1.0, 1.0, 0.0, 5.0], ([0, 0, 1, 3], [1, 1, 1, 2])), (4, 4))
    assert cell(halves) == cell(scipy.sparse.csc_array(halves.toarray()))
    assert halves.nnz == 4
    # Baselines hold these, so they must be the same under every version of NumPy and SciPy.
    assert [cell(np.eye(4)), cell(scipy.sparse.identity(4))] == ["cbdf76cb6af3c", "ce0cba7d41e6d"]


def test_a_sparse_array_stays_sparse():
    results = run(matrix=scipy.sparse.identity(100_000), seeds=1, reference="needed")
    [matrix] = json.loads((results.folder / "manifest.json").read_text())["matrices"]
    assert matrix["storage"] == "sparse"
    assert results.trials["sigma_k1"][0] == pytest.approx(1)


def test_arrays_without_names_and_lists_of_them():
    results = sketchlab.run({**config(), "matrices": [
        A, {"array": 2 * A, "transpose": True},
        {"name": "scaled", "array": [3 * A, 4 * A], "tags": {"scale": [3, 4]}}]})
    first = results.trials.query("seed == 1")
    assert list(first["matrix"]) == ["array", "array_2", "scaled", "scaled"]
    assert list(first["rows"]) == [30, 20, 30, 30] and list(first["matrix_scale"][2:]) == [3, 4]
    np.testing.assert_allclose(first["sigma_k1"], VALUES[3] * np.arange(1, 5))


Y = np.cos(np.arange(30))
TABLE = pd.DataFrame(A[:, :3], columns=["u", "v,w", "z"]).assign(y=Y)


@pytest.mark.parametrize("entry", [
    {"array": A[:, :3], "rhs": Y}, {"array": A[:, :3], "rhs": list(Y)},
    {"array": A[:, :3], "rhs": pd.Series(Y)}, {"array": A[:, :3], "rhs": {"array": Y}},
    {"array": A[:, :3], "rhs": {"array": Y[None], "transpose": True}},
    {"array": A[:, :3], "rhs": {"generator": lambda: Y}},
    {"generator": lambda: (A[:, :3], Y)}, {"generator": lambda: {"matrix": A[:, :3], "rhs": Y}},
    {"array": TABLE}, {"array": TABLE[["y", "u", "v,w", "z"]], "rhs_column": "y"},
    {"array": TABLE.assign(city="Oslo"), "columns": ["u", "v,w", "z", "y"]}])
def test_each_way_to_give_a_response(entry):
    results = run({"method": "sketch_precondition"}, task="least_squares", matrix=entry, seeds=1)
    np.testing.assert_allclose(results.replay(results.cells["cell"][0], 1)["exact"],
                               np.linalg.lstsq(A[:, :3], Y, rcond=None)[0], rtol=1e-12)


def test_an_array_stands_wherever_a_file_does():
    assert {"file", "rhs", "right", "weights", "points_file"} <= set(listed("inputs"))
    results = run({"method": "cx", "k": 2, "samples": 9, "distribution": "file",
                   "weights": np.arange(20) // 17})
    assert set(results.replay(results.cells["cell"][0], 1)["column_indices"]) <= {17, 18, 19}
    results = run({"method": "sampled_product", "samples": 5}, task="product",
                  matrix={"array": A, "right": A.T[:, :1]})
    np.testing.assert_array_equal(results.replay(results.cells["cell"][0], 1)["right_matrix"],
                                  A.T[:, :1])


def test_labels_are_words(lab):
    entry = {"file": lab.folder / write_bed(lab, COUNTS.astype(float)),
             "labels": pd.Series(["New York", "Oslo"] * 6)}
    manifest = json.loads((sketchlab.run(config(matrix=entry), lab.out).folder
                           / "manifest.json").read_text())
    assert manifest["matrices"][0]["populations"] == ["New York", "Oslo"]


def test_numpy_values_are_numbers_and_axes():
    results = sketchlab.run({
        "seeds": range(3), "sweep": {"k": np.arange(2, 4), "p": np.int8(2)},
        "matrices": ({"generator": "spectrum", "rows": np.array(9), "rate": np.float32(0.1),
                      "center": np.bool_(False)},), "algorithms": [{"method": "rsvd"}]})
    assert list(results.trials["seed"]) == [0, 1, 2] * 2 and list(results.cells["k"]) == [2, 3]
    assert set(results.cells["matrix_rate"]) == {0.1}


def test_paths_are_relative_to_the_current_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("é a.npy", A)
    for file in ("é a.npy", tmp_path / "é a.npy"):
        trials = run(matrix={"file": file}).trials
        assert trials["sigma_k1"][0] == pytest.approx(singular_values(A)[3])
        assert trials["matrix"][0] == "é a"


@pytest.mark.parametrize("array, cause", [
    (np.where(A == A[4, 2], np.nan, A), "row 5, column 3 is NaN"),
    (np.ma.masked_equal(A, A[4, 2]), "row 5, column 3 is NaN"),
    (pd.DataFrame({"a": [1, 2], "b": pd.array([3, None], "Int64")}), "row 2, column 2 is NaN"),
    (scipy.sparse.csr_array([[0, np.inf]]), "finite"),
    (pd.DataFrame({"a": [1], "city": ["Oslo"]}), "the column 'city' holds"),
    (pd.DataFrame({"day": pd.to_datetime(["2020-01-01"])}), "the column 'day' holds"),
    (np.zeros((2, 2, 2)), "3 dimensions"), (np.zeros((0, 2)), "each size must be"),
    (np.array([["1"]]), "array of numbers"), ("a.npy", "got str"), (None, "got NoneType"),
    (scipy.sparse.linalg.aslinearoperator(A), "LinearOperator")])
def test_a_bad_array_is_named(array, cause):
    message = refusal(matrix={"array": array})
    assert message.startswith('config["matrices"][0]["array"]') and cause in message
    assert "sketchlab-" not in message


@pytest.mark.parametrize("sections, message", [
    ({"seed": 3}, """config["seed"]: unknown key 'seed' in a config; did you mean 'seeds'?"""),
    ({"algorithms": [{"method": "svd", "k": 2}, {"method": "rsvd", "k": [2, -1]}]},
     'config["algorithms"][1]["k"][1]: k must be'),
    ({"algorithms": [{"method": "rsvd", "k": {2, 3}}]}, 'config["algorithms"][0]["k"]: expected a'),
    ({"algorithms": [{"method": ["rsvd", len]}]}, 'config["algorithms"][0]["method"][1]: expected'),
    ({"algorithms": [{"method": "rsvd", "k": 2, "operator": True}]}, "unknown key 'operator'"),
    ({"matrices": A}, 'config["matrices"]: expected a list of entries, got ndarray'),
    ({"matrices": [{"array": A, "file": "a"}]}, 'config["matrices"][0]: a matrix has an array,'),
    ({"matrices": [{"data": A}]}, """config["matrices"][0]: a matrix needs the key 'array'"""),
    ({"matrices": [{"data": np.eye(400)}]}, 'config["matrices"][0]["data"]: this key takes no'),
    ({"alpha": float("nan")}, 'config["alpha"]: alpha must be a finite number'),
    ({"algorithms": [{"method": "external", "k": 2, "command": ["true"]}]}, "allow_external=True")])
def test_bad_input_names_its_key_and_leaves_nothing(tmp_path, sections, message):
    with pytest.raises(ValueError) as raised:
        sketchlab.run({**config(), **sections}, tmp_path / "new" / "out")
    assert message in str(raised.value)
    assert not (tmp_path / "new").exists()
