import numpy as np
import pandas as pd
import pytest

WANTED = np.array([[1.5, -2, 3], [4, 5.25, 6e3]])
FORMS = [
    "1.5,-2,3\n4,5.25,6e3\n", "1.5,-2,3\r\n4,5.25,6000", "a,b,c\n1.5,-2,3\n4,5.25,6000\n",
    "\ufeff1.5, -2, 3\n4, 5.25, 6000\n", "1.5\t-2\t3\n4\t5.25\t6000\n", "1.5|-2|3\n4|5.25|6000\n",
    "  1.5  -2 3 \n  4\t5.25  6000\n", "1,5 -2 3\n4 5,25 6000\n", "a;b;c\n1,5;-2;3\n4;5,25;6000\n",
    "1,5;\u22122;3\n4;5,25;6.000,0\n", '"1.5","-2","3"\n"4","5.25","6,000.0"\n',
    '"a ""x""","b,\nb",c\n1.5,-2,3\n4,5.25,6000\n', "sep=;\n1.5;-2;3\n4;5.25;6000\n",
    "My title,,\n\n# note\na,b,c\n(m),(s),(g)\n1.5,-2,3\n,,\n4,5.25,6000\n\n",
    "name,a,b,c\nNew York,1.5,-2,3\nOslo,4,5.25,6000\n", ",0,1,2\n0,1.5,-2,3\n1,4,5.25,6000\n",
    '"a" "b" "c"\n"1" 1.5 -2 3\n"2" 4 5.25 6000\n', "1.5,-2,3,\n4,5.25,6000,\n",
    "P5,P2,c\n1.5,-2,3\n4,5.25,6000\n", "a,b,c\n1.5,-2,3\n4,5.25,6000\n".encode("utf-16"),
    "größe,€,c\n1.5,-2,3\n4,5.25,6000\n".encode("cp1252")]


@pytest.mark.parametrize("content", FORMS)
def test_a_table_as_people_save_it(lab, content):
    assert np.array_equal(lab.read(content, "t.csv"), WANTED)


@pytest.mark.parametrize("content, place, hint, options, wanted", [
    ("1,x\n2,y\n", "1:3", "'columns'", {"columns": 1}, [[1], [2]]),
    ("M,1,2\nM,3,4\n", "1:1", "'columns'", {"columns": "2-3"}, [[1, 2], [3, 4]]),
    ("a,b\n1.5abc,2\n3,4\n", "2:1", "column 1 ('a') holds '1.5abc'", {"columns": ["b"]},
     [[2], [4]]),
    ("1,2\n,4\n3,NA\n", "2:1", "'missing: mean'", {"missing": "mean"}, [[1, 2], [2, 4], [3, 3]]),
    ("#N/A,2\n3,4\n", "1:1", "'missing: mean'", {"missing": "mean"}, [[3, 2], [3, 4]]),
    ("NA,NA\n3,4\n", "1:1", "missing", {"missing": "mean"}, [[3, 4], [3, 4]]),
    ("id,2019\n1,2\n", "1:1", "'header: true'", {"header": True}, [[1, 2]]),
    ("0,1,2\n7,5,9\n", "1:1", "'header'", {"header": False}, [[0, 1, 2], [7, 5, 9]]),
    ("1,234;2\n3;4\n", "1:1", "'decimal'", {"decimal": "point"}, [[1234, 2], [3, 4]]),
    ("1.234;2\n3;4\n", "1:1", "'decimal'", {"decimal": "comma"}, [[1234, 2], [3, 4]]),
    ("1,5;2\n3;4.125\n", "2:3", "'decimal'", {"decimal": "comma"}, [[1.5, 2], [3, 4125]]),
    ("x\n1,5\n2,25\n", "2:1", "'decimal: comma'", {"decimal": "comma"}, [[1.5], [2.25]]),
    ("x\n1,5\n2,25\n", "2:1", "'delimiter: comma'", {"delimiter": "comma"}, [[1, 5], [2, 25]]),
    ("a,1\nb,2\nTotal,3\n", "3:1", "totals", {"columns": 2}, [[1], [2], [3]]),
    ("1,2,3\n4,5\n6,7,8\n", "2:3", "has 2 cells, and most have 3", None, None),
    ("1,2\n3,inf\n", "2:3", "not finite", None, None),
    ("1.5abc\n2\n", "1:1", "not a number", None, None)])
def test_doubt_is_refused_with_the_option_that_settles_it(lab, content, place, hint, options,
                                                          wanted):
    error = lab.call("inspect", lab.write("t.csv", content), status=2).stderr
    assert f"t.csv:{place}: " in error and hint in error
    if options:
        assert np.array_equal(lab.matrix(file="t.csv", **options), wanted)


def test_what_is_left_out_is_said_before_the_run(lab):
    lab.write("t.csv", "Title\n# note\nname,a\nx,1\n\ny,NA\nz,3\n")
    notes = lab.run(matrices=[{"file": "t.csv", "missing": "mean"}], sweep={"k": 1}).stderr
    assert ("t.csv: left out a header row, 1 line of text above the data, a first column of row "
            "names ('name'), 1 comment, 1 blank line") in notes
    assert "mean in 1 missing cell" in notes


@pytest.mark.parametrize("entry, message", [
    ({"file": "t.csv", "columns": "c"}, "no column 'c'; give a number from 1 to 3, or one of"),
    ({"file": "t.csv", "columns": "a"}, "2 columns are named 'a'"),
    ({"file": "t.csv", "columns": "3-1"}, "runs backwards"),
    ({"file": "t.csv", "header": False}, "t.csv:1:1: column 1 holds 'a'"),
    ({"file": "a.npy", "columns": 1}, "'columns' is for the format table")])
def test_bad_options(lab, entry, message):
    lab.write("t.csv", "a,a,b\n1,2,3\n")
    lab.array("a", WANTED)
    assert message in lab.run(matrices=[entry], status=2).stderr


def test_what_pandas_and_numpy_write_reads_back_exactly(lab):
    random = np.random.default_rng(0)
    for shape in [(1, 1), (1, 4), (5, 1), (7, 3)]:
        a = random.normal(size=shape) * 10.0 ** random.integers(-8, 8, size=shape)
        frame = pd.DataFrame(a).add_prefix("x")
        for options in [{}, {"index": False}, {"sep": ";", "decimal": ","}, {"sep": "\t"},
                        {"index": False, "header": False, "quoting": 1}]:
            assert np.array_equal(lab.read(frame.to_csv(**options), "t.csv"), a), options
        np.savetxt(lab.folder / "t.txt", a, header="made by numpy")
        assert np.array_equal(lab.matrix(file="t.txt"), a)
