"""Files that are too large, damaged, lead to other files, or are of a format that is not read."""

import gzip
import io
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_array_equal
from PIL import Image
from program import PROGRAM

A = np.random.default_rng(0).integers(0, 200, (24, 16)).astype(float)
VCF = b"##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"


def written(save):
    stream = io.BytesIO()
    save(stream)
    return stream.getvalue()


def hdf5(fill):
    def save(stream):
        with h5py.File(stream, "w") as file:
            fill(file)

    return written(save)


def picture(a, form, **options):
    return written(lambda stream: Image.fromarray(a.astype(np.uint8)).save(stream, form, **options))


def mat(content):
    return written(lambda stream: scipy.io.savemat(stream, content, do_compression=True))


def mat_with_many_cells():
    """A cell array that promises 2^30 items."""
    body = struct.pack("<10I", 6, 8, 1, 0, 5, 8, 1 << 15, 1 << 15, 0x10001, ord("c"))
    packed = zlib.compress(struct.pack("<2I", 14, len(body) + (1 << 26)) + body
                           + struct.pack("<2I", 14, 0) * (1 << 23))
    return mat({})[:128] + struct.pack("<2I", 15, len(packed)) + packed


def zeros(rows=6000):
    return np.zeros((rows, 6000), np.uint8)


LARGE = {
    "csv": lambda: (b"1," * 999 + b"1\n") * 20_000, "one_row": lambda: b"1," * 20_000_000,
    "one_column": lambda: b"1\n" * 20_000_000,
    "mtx": lambda: b"%%MatrixMarket matrix coordinate pattern general\n9 9 9000000\n"
                   + b"1 1\n" * 9_000_000,
    "libsvm": lambda: b"1 1:1 2:1\n" * 4_000_000, "far_index": lambda: b"1 2000000000:1\n",
    "edges": lambda: b"source,target\n" + b"1,2\n" * 1_500_000,
    "rb": lambda: b"t\n1 1 1 1\nrua 9 9 900000000 0\n(9I2) (9I2) (9F4.1)\n",
    "octave": lambda: b"# name: A\n# type: matrix\n# rows: 9000\n# columns: 2000\n"
                      + b" 1" * 18_000_000,
    "npz": lambda: written(lambda stream: np.savez_compressed(stream, zeros())),
    "sparse_npz": lambda: written(lambda stream: scipy.sparse.save_npz(
        stream, scipy.sparse.csr_matrix(zeros(700) + 1))),
    "mat": lambda: mat({"A": zeros()}), "cells": mat_with_many_cells,
    "hdf5": lambda: hdf5(lambda file: file.create_dataset("a", (10 ** 6, 10 ** 6), "f8",
                                                          chunks=True)),
    "jpeg": lambda: picture(zeros(), "jpeg"), "png": lambda: picture(zeros(), "png"),
    "tiff": lambda: picture(zeros(), "tiff", compression="tiff_adobe_deflate"),
    "vcf_line": lambda: gzip.compress(VCF, 1) + gzip.compress(b"a" * 10 ** 7) * 100,
    "gzip": lambda: gzip.compress(b"1\n" * 10 ** 7) * 100}


@pytest.mark.parametrize("kind", LARGE)
def test_a_size_past_the_limit_is_refused_within_it(lab, monkeypatch, kind):
    monkeypatch.setenv("SKETCHLAB_MEMORY_MB", "150")
    name = lab.write("a", LARGE[kind]())
    assert "memory" in lab.call("inspect", name, status=2).stderr
    # A library that ignores the sizes is stopped at the limit, beside the 40 MB of the program.
    assert lab.peak_megabytes("inspect", name, status=2) < 150 + 40 * (kind == "cells")


WHOLE = {
    "npz": written(lambda stream: np.savez_compressed(stream, A)), "mat": mat({"A": A}),
    "sparse_npz": written(lambda stream: scipy.sparse.save_npz(stream, scipy.sparse.csr_matrix(A))),
    "mat4": written(lambda stream: scipy.io.savemat(stream, {"A": A}, format="4")),
    "struct": mat({"Problem": {"A": scipy.sparse.csc_matrix(A)}}),
    "hdf5": hdf5(lambda file: file.create_dataset("a", data=A, compression="gzip")),
    "jpeg": picture(A, "jpeg"), "tiff": picture(A, "tiff")}


@pytest.mark.parametrize("kind", WHOLE)
def test_a_damaged_file_is_refused_or_read_and_never_crashes(lab, kind):
    whole, random = WHOLE[kind], np.random.default_rng(0)
    norm = lab.inspect(lab.write("a", whole))["frobenius_norm"]
    for end in random.integers(24, len(whole) - 8, 8):
        assert "error: a" in lab.call("inspect", lab.write("a", whole[:end]), status=2).stderr
    for place in random.integers(0, len(whole), 16):
        lab.write("a", whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1:])
        done = lab.call("inspect", "a", status=None)
        assert done.returncode in (0, 2), done.stderr
        if done.returncode == 0 and kind in ("npz", "sparse_npz", "mat", "struct"):  # checksums
            assert lab.inspect("a")["frobenius_norm"] == norm


@pytest.mark.parametrize("parts, cause", [
    ({"indices": [0, 7]}, "the index 7, outside 0 to 1"), ({"indptr": [0, 2, 1]}, "that rise"),
    ({"indptr": [0, 1, 3]}, "the index 3"), ({"data": [1, np.nan]}, "row 2, column 2 is NaN")])
def test_the_parts_of_a_sparse_matrix_must_fit(lab, parts, cause):
    np.savez(lab.folder / "a.npz", **{"format": "csr", "shape": [2, 2], "data": [1, 2],
                                      "indices": [0, 1], "indptr": [0, 1, 2], **parts})
    assert cause in lab.call("inspect", "a.npz", status=2).stderr


def link(file, other):
    file["X"] = h5py.ExternalLink(other, "/a")


def hidden_link(file, other):
    file["#other"], file["X"] = h5py.ExternalLink(other, "/"), h5py.SoftLink("/#other/a")


def storage(file, other):
    file.create_dataset("X", (2, 2), "f8", external=[(other, 0, 32)])


def virtual(file, other):
    layout = h5py.VirtualLayout((2, 2), "f8")
    layout[:] = h5py.VirtualSource(other, "a", (2, 2))
    file.create_virtual_dataset("X", layout)


def sparse_part(file, other):
    file["X/indices"], file["X/indptr"] = [0], [0, 1]
    file["X"].attrs.update({"shape": [1, 1], "encoding-type": "csr_matrix"})
    file["X/data"] = h5py.ExternalLink(other, "/a")


@pytest.mark.parametrize("lead_out", [link, hidden_link, storage, virtual, sparse_part])
@pytest.mark.parametrize("form", ["hdf5", "mat"])
def test_a_file_opens_no_other(lab, lead_out, form):
    other = lab.folder / "other"
    with h5py.File(lab.folder / "a.h5", "w") as file:
        lead_out(file, str(other))
    os.mkfifo(other)  # whoever opened it would wait for ever
    error = subprocess.run([PROGRAM, "inspect", "a.h5", "--variable=X", f"--format={form}"],
                           cwd=lab.folder, capture_output=True, text=True, timeout=60)
    assert error.returncode == 2 and "other file" in error.stderr


def convert(lab, name, called):
    error = lab.call("inspect", name, status=2).stderr
    assert f"it is {called}" in error
    subprocess.run(error.split("Convert it with: ")[1], shell=True, cwd=lab.folder, check=True,
                   capture_output=True,
                   env={**os.environ, "PATH": f"{os.path.dirname(sys.executable)}:/usr/bin"})


def zipped(stream):
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("a", b"1,2\n")


@pytest.mark.parametrize("content, called, result, wanted", [
    (picture(A, "bmp"), "a GIF or BMP image", "converted.png", A),
    (written(pd.DataFrame(A).to_pickle), "a Python pickle", "converted.npy", A),
    (written(zipped), "a zip archive", "a", [[1, 2]]),
    (gzip.compress(gzip.compress(b"1,2\n")), "compressed twice", "converted", [[1, 2]])],
    ids=range(4))
def test_the_conversion_works(lab, content, called, result, wanted):
    convert(lab, lab.write("it's mine", content), called)
    assert_array_equal(lab.matrix(file=result), wanted)


@pytest.mark.extended
def test_the_conversions_of_a_spreadsheet_and_of_pgen_work(lab):
    pd.DataFrame(A).add_prefix("x").to_excel(lab.folder / "t.xlsx", index=False)
    convert(lab, "t.xlsx", "a spreadsheet (.xlsx")
    assert_array_equal(lab.matrix(file="converted.csv"), A)
    lab.call("export", lab.config(matrices=[{"name": "g", "generator": "genotype", "rows": 9,
                                             "cols": 30}]), "g", "g.bed")
    subprocess.run("plink2 --bfile g --make-pgen --out p".split(), cwd=lab.folder, check=True,
                   capture_output=True)
    convert(lab, "p.pgen", "PLINK 2 .pgen")
    assert_array_equal(lab.matrix(file="converted.bed"), lab.matrix(file="g.bed"))


def test_parquet_is_refused_by_name(lab):
    error = lab.call("inspect", lab.write("t", b"PAR1\x15\x04\0\0PAR1"), status=2).stderr
    assert "it is Parquet, which is not read" in error and "pandas.read_parquet" in error
