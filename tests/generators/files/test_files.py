import io

import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

BANNER = "%%MatrixMarket matrix "


@pytest.mark.parametrize("text, wanted", [
    ("array real skew-symmetric\n2 2\n-1", [[0, 1], [-1, 0]]),
    ("coordinate real symmetric\n2 2 2\n1 1 5\n2 1 3\n", [[5, 3], [3, 0]]),
    ("coordinate pattern general\n2 3 2\n1 3\n2 1\n", [[0, 0, 1], [1, 0, 0]]),
    ("COORDINATE Integer GENERAL\n% note\n\n1 2 3\n1 1 2\n1 1 3\n1 2 -1\n", [[5, -1]]),
    ("coordinate complex hermitian\n2 2 2\n1 1 2 0\n2 1 1 3\n", [[2, 1 - 3j], [1 + 3j, 0]]),
    ("array real general\n2 2\n1.0D+00\n+2\n3e0\n4.\n", [[1, 3], [2, 4]]),
    ("coordinate real general\n2 2 0\n", [[0, 0], [0, 0]]),
])
@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                               ("utf-16", "\r\n")])
def test_matrix_market(lab, text, wanted, encoding, newline):
    assert_array_equal(lab.read((BANNER + text).replace("\n", newline).encode(encoding)), wanted)


def npy(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version)
    return stream.getvalue()


@pytest.mark.parametrize("kind", "b1 i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 g c8 c16 G".split())
def test_npy_of_any_type_order_and_version(lab, kind):
    values = np.array([[1, 0, 3], [4, 5, 100]]) * (1 if kind[0] == "u" else -1)
    values = values * {"f": 0.25, "g": 0.25, "c": 0.5 - 2j, "G": 0.5 - 2j}.get(kind[0], 1)
    for byte_order, order, version in [("<", "C", 1), (">", "F", 2), ("<", "F", 3)]:
        array = values.astype(np.dtype(kind).newbyteorder(byte_order), order=order)
        assert_array_equal(lab.read(npy(array, (version, 0))), array)


def test_one_dimension_is_a_column(lab):
    assert_array_equal(lab.read(npy(np.arange(3.0))), [[0], [1], [2]])


def png(pixels):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "png")
    return stream.getvalue()


def test_images(lab):
    grey = np.array([[0, 10, 255], [32, 13, 9]], np.uint8)
    deep = grey.astype(np.uint16) * 200
    assert_array_equal(lab.read(b"P5\n# note\n3 2\n255\n" + grey.tobytes()), grey)
    assert_array_equal(lab.read(b"P5 3 2 65535\n" + deep.astype(">u2").tobytes()), deep)
    assert_array_equal(lab.read("P2 3 2 255\n0 10 255\n32 13 9"), grey)
    assert_array_equal(lab.read(png(grey)), grey)
    assert_array_equal(lab.read(png(deep)), deep)
    colour = np.random.default_rng(0).integers(0, 256, (4, 5, 3), np.uint8)
    assert_allclose(lab.read(png(colour)), colour @ [0.299, 0.587, 0.114])


@pytest.mark.parametrize("content, cause", [
    (b"", "empty"),
    (b"hello", "in no known format"),
    (BANNER + "coordinate real general\n2 2 1\n3 1 1.0\n", "input:3"),
    (BANNER + "coordinate real general\n2 2 1\n1 1 1.5abc\n", "1.5abc"),
    (BANNER + "coordinate real general\n2 2 1\n2 1 nan\n", "row 2, column 1"),
    (BANNER + "coordinate real general\n2 2 99999999999\n1 1 1\n", "99999999999"),
    (BANNER + "array real general\n100000 100000\n1\n", "input"),
    (npy(np.array([[1, 2], [3, np.inf]])), "row 2, column 2"),
    (npy(np.zeros((2, 2, 2))), "dimensions"),
    (npy(np.array([None])), "object"),
    (npy(np.zeros((0, 3))), "input"),
    (npy(np.zeros((9, 9)))[:-8], "input"),
    (b"P5 100000 100000 255\n1", "input"),
    (png(np.zeros((9, 9), np.uint8))[:-20], "input"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "")
def test_bad_files_are_refused_with_the_cause(lab, content, cause):
    assert cause in lab.call("inspect", lab.write("input", content), status=2).stderr


@pytest.mark.parametrize("entry", [{"field": "complex"}, {"vectors": "identity"}, {}])
def test_exported_matrix_market_reads_back_in_scipy(lab, entry):
    a = lab.matrix(generator="spectrum", rows=7, cols=5, **entry)
    lab.call("export", "c.yaml", "m", "m.mtx")
    assert_array_equal(scipy.sparse.coo_matrix(scipy.io.mmread(lab.folder / "m.mtx")).toarray(), a)
