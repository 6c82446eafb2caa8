"""Tables that could be read in two ways, under every delimiter."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

A = np.random.default_rng(0).normal(size=(6, 3)).round(3)
FRAME = pd.DataFrame(A, columns=["a", "b", "c"])
pytestmark = pytest.mark.parametrize("sep", [",", ";", "\t", " "],
                                     ids=["comma", "semicolon", "tab", "space"])


def table(lab, sep, frame, **options):
    return lab.write("t.txt", frame.to_csv(sep=sep, float_format="%.4f", **options))


@pytest.mark.parametrize("index", [range(1, 7), [3, 8, 11, 20, 2, 40], list("uvwxyz")], ids=str)
def test_the_short_header_of_r(lab, sep, index):
    name = table(lab, sep, FRAME.set_axis(index), index_label=False)
    assert_array_equal(lab.matrix(file=name), A)
    assert_array_equal(lab.matrix(file=name, columns="c"), A[:, 2:])


def test_a_title_with_one_word_less_than_the_columns(lab, sep):
    body = pd.DataFrame(A).to_csv(sep=sep, header=False, index=False, float_format="%.4f")
    lab.write("t.txt", f"two{sep}words\n{body}")
    assert_array_equal(lab.matrix(file="t.txt"), A)
    assert "'row_names: true'" in lab.notes("t.txt")
    assert_array_equal(lab.matrix(file="t.txt", row_names=True), A[:, 1:])
    table(lab, sep, FRAME, index_label=False)
    assert "'row_names: false'" in lab.notes("t.txt")
    assert lab.matrix(file="t.txt", row_names=False).shape == (6, 4)


@pytest.mark.parametrize("index", [
    [0, 1, 2, 0, 1, 2], np.linspace(0, 1, 6), pd.date_range("2020-01-01", periods=6),
    list("uuvvww"), pd.MultiIndex.from_product([[0, 1], [4, 5, 6]])], ids=range(5))
def test_any_index_of_pandas(lab, sep, index):
    name = table(lab, sep, FRAME.set_axis(index), **{"quoting": 1} if sep == " " else {})
    assert_array_equal(lab.matrix(file=name), A)


@pytest.mark.parametrize("title", [["", "", "Title"], ["", "Title", ""]], ids=str)
def test_a_title_in_the_middle_is_no_header_over_an_index(lab, sep, title):
    assert_array_equal(lab.matrix(file=table(lab, sep, FRAME.set_axis(title, axis=1), index=False,
                                             quoting=2)), A)


def test_an_index_that_was_saved_as_a_column(lab, sep):
    twice = FRAME.copy()
    twice.insert(0, "Unnamed: 0", range(6))
    assert_array_equal(lab.matrix(file=table(lab, sep, twice, quoting=2)), A)
    for frame, options in [(FRAME.reset_index(), {"index": False}), (FRAME, {"header": False})]:
        name = table(lab, sep, frame, **options)
        assert "could number the rows; 'row_names: true'" in lab.notes(name)
        assert_array_equal(lab.matrix(file=name, row_names=True), A)


@pytest.mark.parametrize("names", [[1990, 2000, 2015], [400.0, 402.5, 405.0], [1017, 23, 512],
                                   [0.1, 0.2, 0.3], [1, 2, 3], [0, 1], [0], [500.5, 617.25, 900.0]],
                         ids=str)
def test_a_header_of_numbers(lab, sep, names):
    a = A[:, :len(names)]
    name = table(lab, sep, pd.DataFrame(a, columns=names), index=False)
    assert "'header: true'" in lab.notes(name)
    assert_array_equal(lab.matrix(file=name, header=True), a)
    assert "header" not in lab.notes(name, "--header=false")


def test_a_header_of_numbers_over_row_names(lab, sep):
    frame = FRAME.set_axis([0.5, 4, 2], axis=1).set_axis(list("uvwxyz"))
    assert "'header: true'" in lab.notes(table(lab, sep, frame.rename_axis("dose")))
    for index in (list("uvwxyz"), range(1, 7)):
        assert_array_equal(lab.matrix(file=table(lab, sep, frame.set_axis(index),
                                                 index_label=False)), A)


def test_plain_tables_raise_no_doubt(lab, sep):
    x = np.linspace(0, 1, 8)
    random = np.random.default_rng(1)
    for a in [A, random.normal(size=(50, 1)), random.normal(size=(40, 9)), np.eye(5),
              np.exp(x[:, None] * x), random.integers(-9, 99, (30, 4)),
              np.arange(12).reshape(4, 3)]:
        name = table(lab, sep, pd.DataFrame(a), header=False, index=False)
        assert len(lab.inspect(name)["notes"]) == 1


@pytest.mark.parametrize("cells, values", [
    (["10%", "-2.5%", "100%"], [0.1, -0.025, 1]), (["$1,200.50", "-$3", "($4)"], [1200.5, -3, -4]),
    (["1.5 €", "€2", "£3"], [1.5, 2, 3])])
def test_amounts(lab, sep, cells, values):
    frame = pd.DataFrame({"rate": cells, "b": [5, 7, 4]})
    name = table(lab, sep, frame, index=False)
    assert "('rate') is left out, and holds amounts" in lab.notes(name)
    assert_allclose(lab.matrix(file=name, amounts=True)[:, 0], values)
    table(lab, sep, frame[["b", "rate"]], index=False)
    assert "'amounts: true'" in lab.call("inspect", name, status=2).stderr


@pytest.mark.parametrize("names", [["mean", "5%", "95%"], ["x", "False", "True"],
                                   ["1i", "2i", "3i"]], ids=str)
def test_names_that_could_be_numbers(lab, sep, names):
    assert_array_equal(lab.matrix(file=table(lab, sep, FRAME.set_axis(names, axis=1),
                                             index=False)), A)


@pytest.mark.parametrize("cols", [1, 3])
@pytest.mark.parametrize("row", [0, 3])
def test_a_row_of_nan(lab, sep, cols, row):
    frame = FRAME.iloc[:, :cols].copy()
    frame.iloc[row] = np.nan
    name = table(lab, sep, frame, index=False)
    assert "1 row of missing cells within the data; 'missing: mean'" in lab.notes(name)
    assert_allclose(lab.matrix(file=name, missing="mean"), frame.fillna(frame.mean()))
    frame.iloc[-1] = np.nan
    assert "1 empty row that could be missing" in lab.notes(table(lab, sep, frame, index=False))
    table(lab, sep, frame, index=False, na_rep="NA")
    assert_array_equal(lab.matrix(file=name, missing="drop"), frame.dropna())


def test_an_edge_list_with_nothing_to_show_it(lab, sep):
    name = table(lab, sep, pd.DataFrame([[5, 1], [1, 2], [2, 5], [2, 7], [7, 1]]), header=False,
                 index=False)
    assert "could be an edge list; 'format: edge_list'" in lab.notes(name)
    assert_array_equal(np.argwhere(lab.matrix(file=name, format="edge_list")),
                       [[0, 1], [1, 2], [1, 3], [2, 0], [3, 0]])
    assert "edge" not in lab.notes(name, "--format=table")
    named = pd.DataFrame([[0.5, 1, 9, 2]] * 3, columns=["weight", "target", "time", "source"])
    assert "could be an edge list" in lab.notes(table(lab, sep, named, index=False))
    measured = FRAME.set_axis(["source", "target", "c"], axis=1)
    assert_array_equal(lab.matrix(file=table(lab, sep, measured, index=False)), A)
