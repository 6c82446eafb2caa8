"""Each format, from the program that people write it with."""

import gzip
import subprocess

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from sklearn.datasets import dump_svmlight_file

SHAPES = [(1, 1), (1, 6), (7, 1), (4, 4), (9, 6), (30, 42)]
KINDS = ["f8", "f4", "i1", "u2", "i4", "i8", "?", "c16", "c8"]


def samples(kinds=KINDS, share=1.0):
    """Every shape and every type occurs, the same ones in each run."""
    random = np.random.default_rng(0)
    for i in range(max(len(SHAPES), len(kinds))):
        shape, kind = SHAPES[i % len(SHAPES)], np.dtype(kinds[i % len(kinds)])
        values = random.normal(size=shape) * 40 + (random.normal(size=shape) * 1j
                                                   if kind.kind == "c" else 0)
        values *= random.random(shape) < share
        values[-1, -1] = 1
        yield (values > 0 if kind == bool else abs(values) if kind.kind == "u" else values).astype(
            kind)


def check(lab, name, wanted, storage="dense", **keys):
    assert_array_equal(lab.matrix(file=name, **keys), wanted)
    assert lab.inspect(name, *(f"--{key}={value}" for key, value in keys.items()))[
        "storage"] == storage


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz(lab, save):
    for i, a in enumerate(samples([*KINDS, "f2", ">f8"])):
        save(lab.folder / "a.npz", np.asfortranarray(a) if i % 2 else a, names=["x"])
        check(lab, "a.npz", a)
    save(lab.folder / "a.npz", x=a, y=a[:, 0], cube=np.ones((2, 2, 2)), n=3)
    check(lab, "a.npz", a[:, :1], variable="y")
    assert "'cube' (2 x 2 x 2)" in lab.call("inspect", "a.npz", status=2).stderr
    assert "3 dimensions" in lab.call("inspect", "a.npz", "--variable=cube", status=2).stderr
    assert "no array 'z'; it holds" in lab.call("inspect", "a.npz", "--variable=z", status=2).stderr


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dia", "bsr"])
def test_sparse_npz(lab, form):
    for i, a in enumerate([*samples(share=0.3), np.zeros((3, 2))]):
        sparse = scipy.sparse.csr_matrix(a)
        blocks = (3, 2) if a.shape[0] % 3 == a.shape[1] % 2 == 0 else (1, 1)
        scipy.sparse.save_npz(lab.folder / "a.npz", compressed=i % 2,
                              matrix=sparse.tobsr(blocks) if form == "bsr"
                              else sparse.asformat(form))
        check(lab, "a.npz", a, "sparse")


@pytest.mark.parametrize("options", [{"format": "4"}, {}, {"do_compression": True}], ids=str)
def test_mat(lab, options):
    for a in samples(["f8", "f4", "u2", "i4", "c16"] if options.get("format") else KINDS):
        scipy.io.savemat(lab.folder / "a.mat", {"title": "a name", "A": a}, **options)
        check(lab, "a.mat", a)
    for a in samples(["f8", "c16", "?"], share=0.3):
        scipy.io.savemat(lab.folder / "a.mat", {"A": scipy.sparse.csc_matrix(a)}, **options)
        check(lab, "a.mat", a, "sparse")


@pytest.mark.parametrize("compressed", [False, True])
def test_mat_with_structs_and_cells(lab, compressed):
    a = scipy.sparse.random(300, 200, 0.2, random_state=0)
    b = np.arange(9000.0)[:, None]
    cell = np.array([np.eye(2), np.ones((1, 3))], dtype=object)
    scipy.io.savemat(lab.folder / "a.mat", {"c": cell, "Problem": {
        "title": "x", "A": a, "b": b, "aux": {"z": 1j * b}}}, do_compression=compressed)
    lab.write("a.mat.gz", gzip.compress((lab.folder / "a.mat").read_bytes()))
    check(lab, "a.mat.gz", a.toarray(), "sparse")
    for name, wanted in [("Problem.b", b), ("Problem.aux.z", 1j * b), ("c{2}", cell[1])]:
        check(lab, "a.mat", wanted, variable=name)
    scipy.io.savemat(lab.folder / "a.mat", {"A": a, "b": b, "n": 3}, do_compression=compressed)
    assert "among 'A' (300 x 200), 'b' (9000 x 1)\n" in lab.call("inspect", "a.mat",
                                                                 status=2).stderr


@pytest.mark.parametrize("options", [{}, {"compression": "gzip", "shuffle": True},
                                     {"compression": "lzf"}, {"fletcher32": True}], ids=str)
def test_hdf5(lab, options):
    for i, a in enumerate([*samples([*KINDS, "f2", ">i2"]), np.eye(90)]):
        with h5py.File(lab.folder / "a.h5", "w", userblock_size=1024 * (i % 3),
                       libver=("v110", "v110") if i % 2 else "earliest") as file:
            file.create_dataset("runs/first", data=a, **options)
            file["words"], file["alias"] = "text", h5py.SoftLink("/runs/first")
            file["runs/loop"] = file["runs"]
        check(lab, "a.h5", a)
    check(lab, "a.h5", a, variable="/runs/first")
    check(lab, "a.h5", a, variable="alias")


def test_the_newest_layout_of_hdf5_is_read_or_named_and_never_passed_over(lab):
    a = np.eye(9)
    with h5py.File(lab.folder / "a.h5", "w", libver="latest") as file:
        file.create_dataset("x", data=a, compression="gzip")
        file["y"] = a[0]
    check(lab, "a.h5", a[:, :1], variable="y")
    error = lab.call("inspect", "a.h5", status=2).stderr
    if "'variable' chooses among 'x' (9 x 9)" in error:
        check(lab, "a.h5", a, variable="x")
    else:
        assert h5py.version.hdf5_version_tuple >= (2,)
        for message in (error, lab.call("inspect", "a.h5", "--variable=x", status=2).stderr):
            assert "cannot read 'x'" in message and "without libver='latest'" in message


def add_sparse(file, name, a, **attributes):
    group = file.create_group(name)
    for part in ("data", "indices", "indptr"):
        group[part] = getattr(a, part)
    group.attrs.update(attributes)
    return group


@pytest.mark.parametrize("form", ["csr", "csc"])
def test_h5ad(lab, form):
    for i, a in enumerate(samples(share=0.4)):
        with h5py.File(lab.folder / "a.h5ad", "w") as file:
            names = [("encoding-type", "shape"), ("h5sparse_format", "h5sparse_shape")][i % 2]
            add_sparse(file, "X", scipy.sparse.csr_matrix(a).asformat(form),
                       **dict(zip(names, [form + "_matrix" * (1 - i % 2), a.shape])))
            file["layers/counts"] = a[::-1]
        check(lab, "a.h5ad", a, "sparse")
    check(lab, "a.h5ad", a[::-1], variable="layers/counts")


@pytest.mark.parametrize("group", ["matrix", "GRCh38"])
def test_10x_has_cells_in_rows(lab, group):
    for a in samples(["i4"], share=0.4):
        with h5py.File(lab.folder / "a.h5", "w") as file:
            counts = add_sparse(file, group, scipy.sparse.csc_matrix(a.T))
            counts["shape"], counts["barcodes"] = a.T.shape, [b"AC"] * len(a)
        check(lab, "a.h5", a, "sparse")


def test_mat_of_version_7_3(lab):
    def as_matlab(values):
        return values.view([("real", "f8"), ("imag", "f8")]) if values.dtype == complex else values

    for a in samples(["f8", "c16"], share=0.5):
        sparse = scipy.sparse.csc_matrix(a)
        with h5py.File(lab.folder / "a.mat", "w", userblock_size=512) as file:
            file["B"], file["name"] = as_matlab(a.T.copy()), np.uint16([[72], [105]])
            file["B"].attrs["MATLAB_class"] = np.bytes_("double")
            file["name"].attrs["MATLAB_class"] = np.bytes_("char")
            group = file.create_group("Problem/A")
            group.attrs["MATLAB_sparse"] = np.uint64(len(a))
            group["data"], group["ir"] = as_matlab(sparse.data), sparse.indices
            group["jc"] = sparse.indptr
        check(lab, "a.mat", a, "sparse", format="mat")
        check(lab, "a.mat", a, variable="B")
    check(lab, "a.mat", a, "sparse", variable="Problem.A")
    assert "holds text" in lab.call("inspect", "a.mat", "--variable=name", status=2).stderr


def test_harwell_boeing(lab):
    for a in samples(["f8", "i4"], share=0.5):
        a = a * 10.0 ** (-150 * (a < 0)) if a.dtype == float else a
        square = np.pad(a, [(0, max(a.shape) - size) for size in a.shape])
        scipy.io.hb_write(lab.folder / "a.rua", scipy.sparse.csc_matrix(square))
        check(lab, "a.rua", square, "sparse")


@pytest.mark.parametrize("kind, formats, body, wanted", [
    ("rsa 2 2 2", "(3I1) (2I1) (2F4.1)", "133\n12\n-1.5-2.5", [[-1.5, -2.5], [-2.5, 0]]),
    ("RZA 2 2 1", "(3I2) (1I2) (1P,1D9.2)", " 1 2 2\n 2\n 3.00D+01", [[0, -30], [30, 0]]),
    ("rra 1 2 2", "(3I2) (2I2) (1P2E9.2)", " 1 2 3\n 1 1\n 1.00-120      250", [[1e-120, 0.25]]),
    ("cha 2 2 1", "(3I2) (1I2) (2E5.1)", " 1 2 2\n 2\n  1.0  2.0", [[0, 1 - 2j], [1 + 2j, 0]]),
    ("pua 2 2 2", "(3I2) (2I2)", " 1 2 3\n 2 1", [[0, 1], [1, 0]])])
def test_fortran_fields(lab, kind, formats, body, wanted):
    check(lab, lab.write("a", f"\n 3 1 1 1\n{kind} 0\n{formats}\n{body}\n"), wanted, "sparse")


def test_a_right_hand_side_of_harwell_boeing(lab):
    lab.write("a", "t\n 4 1 1 1 1\nRRA 2 1 2 0\n(2I2) (2I2) (2F4.1) (2F4.1)\nF 1 0\n"
                   " 1 3\n 1 2\n 1.0 1.0\n 1.0 3.0\n")
    trials = lab.run_task("least_squares", {"file": "a"}, {"method": "exact"}, seeds=1)
    assert trials.optimal_residual[0] == pytest.approx(np.sqrt(2))


@pytest.mark.parametrize("options", [{"zero_based": False}, {"comment": "mine"}, {}], ids=str)
def test_libsvm(lab, options):
    for i, a in enumerate(samples(["f4", "i4"], share=0.5)):
        a, y = a.astype(float), np.arange(len(a)) - 0.5
        a[0, 0] = 2  # without a comment, nothing else shows that indices start at 0
        dump_svmlight_file(a, y, str(lab.folder / "a"), **options,
                           query_id=np.arange(len(a)) if i % 2 else None)
        assert_allclose(lab.matrix(file="a"), a, rtol=1e-15)
        [trial] = lab.run_task("least_squares", {"file": "a"}, {"method": "exact"},
                               seeds=1).itertuples()
        assert_array_equal(lab.parts(trial, "rhs")[0], y)
    dump_svmlight_file(a, np.eye(len(a), 3, dtype=int), str(lab.folder / "a"), multilabel=True)
    assert_allclose(lab.matrix(file="a", format="libsvm"), a, rtol=1e-15)


@pytest.mark.parametrize("weighted", [False, True])
def test_edge_lists(lab, weighted):
    random = np.random.default_rng(0)
    for nodes in (2, 9, 40):
        a = (random.random((nodes, nodes)) < 0.3) + np.eye(nodes, k=1) > 0
        a = a * random.normal(size=a.shape) if weighted else a * 1.0
        ids = np.sort(random.choice(10 ** 6, nodes, replace=False))
        rows, cols = random.permutation(np.argwhere(a)).T
        edges = pd.DataFrame({"source": ids[rows], "target": ids[cols], "w": a[rows, cols]})
        edges = edges.iloc[:, :2 + weighted]
        edges.to_csv(lab.folder / "a.csv", index=False)
        check(lab, "a.csv", a, "sparse")
        edges.iloc[:, ::-1].to_csv(lab.folder / "a.csv", sep=";")
        assert_array_equal(lab.matrix(file="a.csv", format="edge_list", columns=list(edges)), a)
        np.savetxt(lab.folder / "a.edges", edges)
        check(lab, "a.edges", a, "sparse")
        check(lab, "a.edges", np.where(a != 0, a, a.T), "sparse", symmetric="true")


@pytest.mark.parametrize("text, wanted", [
    ("b a {}\na c {'colour': 'red', 'weight': 2.5}\n", [[0, 0, 2.5], [1, 0, 0], [0, 0, 0]]),
    ("# Undirected graph\n# Nodes: 2 Edges: 2\n10\t9\n10\t9\n", [[0, 1], [1, 0]]),
    ("% bip positive weighted\n1 1 2\n1 2 3\n1 2 4\n", [[2, 7]])])
def test_the_edge_lists_of_networkx_snap_and_konect(lab, text, wanted):
    check(lab, lab.write("a", text), wanted, "sparse")


@pytest.mark.extended
@pytest.mark.parametrize("option", ["-text", "-v4", "-v6", "-v7"])
def test_octave(lab, option):
    arrays = {f"a{i}": a for i, a in enumerate(samples())}
    arrays |= {f"s{i}": scipy.sparse.csc_matrix(a)
               for i, a in enumerate(samples(["f8", "c16"], share=0.4))}
    if option == "-v4":
        arrays = {name: a for name, a in arrays.items() if a.dtype in (float, complex)}
    scipy.io.savemat(lab.folder / "in.mat", arrays)
    further = "" if option == "-v4" else "Problem.name = 'x'; Problem.A = 2 * eye(3); c = {1, a4};"
    subprocess.run(["octave-cli", "--no-history", "--eval",
                    f"load in.mat; {further} save {option} a"], cwd=lab.folder, check=True)
    for name, a in arrays.items():
        found = lab.matrix(file="a", variable=name)
        assert_array_equal(found.astype(a.dtype), scipy.sparse.coo_matrix(a).toarray())
    if further:
        assert_array_equal(lab.matrix(file="a"), 2 * np.eye(3))
        assert_array_equal(lab.matrix(file="a", variable="c{2}"), arrays["a4"])


def test_octave_text_of_one_matrix_is_still_a_table(lab):
    lab.write("a", "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n")
    check(lab, "a", [[1, 2], [3, 4]], variable="A")
    check(lab, "a", [[2], [4]], columns=2)


def pictures(mode):
    random = np.random.default_rng(0)
    for shape in [(1, 1), (5, 19), (70, 33)]:
        levels = random.integers(0, 256, (*shape, 3), np.uint8)
        deep = {"I;16": "u2", "I": "i4", "F": "f4"}.get(mode)
        yield (Image.fromarray((levels[..., 0] * 201.5 - 999 * (mode != "I;16")).astype(deep))
               if deep else Image.fromarray(levels).convert(mode))


def grey(path):
    with Image.open(path) as image:
        if image.mode in ("RGB", "RGBA", "P"):
            return np.asarray(image.convert("RGB")) @ [0.299, 0.587, 0.114]
        return np.asarray(image.convert("L") if image.mode == "LA" else image).astype(float)


@pytest.mark.parametrize("mode", ["L", "RGB"])
@pytest.mark.parametrize("options", [{}, {"progressive": True, "quality": 30},
                                     {"subsampling": 0, "optimize": True}], ids=str)
def test_jpeg(lab, mode, options):
    for picture in pictures(mode):
        picture.save(lab.folder / "a.jpg", **options)
        assert_allclose(lab.matrix(file="a.jpg"), grey(lab.folder / "a.jpg"), atol=1)


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGB", "RGBA", "I;16", "I", "F"])
def test_tiff(lab, mode):
    for picture, compression in zip([*pictures(mode)] * 2, [None, "tiff_lzw", "packbits",
                                                            "tiff_adobe_deflate", None, None]):
        picture.save(lab.folder / "a.tif", compression=compression)
        assert_allclose(lab.matrix(file="a.tif"), grey(lab.folder / "a.tif"), rtol=1e-15)


@pytest.mark.extended
@pytest.mark.parametrize("options", ["-t -w 16 -l 32", "-p separate -r 7", "-B -8 -c zip",
                                     "-t -w 16 -l 16 -p separate", "-c jpeg -r 16"])
def test_tiff_in_tiles_planes_and_strips(lab, options):
    [*pictures("RGB")][-1].save(lab.folder / "in.tif")
    subprocess.run(["tiffcp", *options.split(), "in.tif", "a.tif"], cwd=lab.folder, check=True)
    assert_allclose(lab.matrix(file="a.tif"),
                    grey(lab.folder / ("a.tif" if "jpeg" in options else "in.tif")), rtol=1e-15)


def test_the_pages_of_a_tiff_are_variables(lab):
    first, *others = pictures("L")
    first.save(lab.folder / "a.tif", save_all=True, append_images=others)
    assert "'2' (5 x 19), '3' (70 x 33)" in lab.call("inspect", "a.tif", status=2).stderr
    check(lab, "a.tif", others[1], variable=3)
    first.convert("CMYK").save(lab.folder / "a.tif")
    assert "neither grey nor RGB" in lab.call("inspect", "a.tif", status=2).stderr


CALLS = {"0/0": 2, "0|1": 1, "1/0": 1, "1/1": 0, "2|0": 1, "1/2": 0, "0": 2, "1": 0,
         "./.": np.nan, ".": np.nan, "./1": np.nan}


@pytest.mark.parametrize("people, snps", [(1, 1), (5, 3), (33, 130)])
def test_vcf_and_eigenstrat(lab, people, snps):
    calls = np.random.default_rng(0).choice(list(CALLS), (snps, people))
    calls[:, 0] = "0|1"
    text = "##fileformat=VCFv4.2\n" + "\t".join(
        ["#CHROM", *"POS ID REF ALT QUAL FILTER INFO FORMAT".split(),
         *(f"p{i}" for i in range(people))]) + "".join(
        f"\n{1 + j // 50}\t{j + 1}\t.\tA\tC,G\t.\tlow\tDP=3\tGT:DP\t" + ":7\t".join(site)
        for j, site in enumerate(calls))
    counts = np.vectorize(CALLS.get, [float])(calls.T)
    wanted = np.where(np.isnan(counts), np.nanmean(counts, 0), counts)
    digits = "\n".join("".join(f"{count:.0f}" for count in site)
                       for site in np.nan_to_num(counts.T, nan=9))
    for name, content in [("a.vcf", text), ("a.geno", digits),
                          ("a.vcf.gz", gzip.compress(text.replace("\n", "\r\n").encode()))]:
        assert_allclose(lab.matrix(file=lab.write(name, content), coding="counts"), wanted)


@pytest.mark.extended
def test_the_vcf_that_plink2_writes(lab):
    lab.call("export", lab.config(matrices=[{"name": "g", "generator": "genotype", "rows": 37,
                                             "cols": 300}]), "g", "g.bed")
    subprocess.run("plink2 --bfile g --export vcf bgz id-paste=iid --out v".split(), cwd=lab.folder,
                   check=True, capture_output=True)
    assert_allclose(lab.matrix(file="v.vcf.gz", labels="g.pop"), -lab.matrix(file="g.bed"),
                    atol=1e-14)


def test_complex_and_truth_tables(lab):
    for a in samples(["c16", "?"]):
        frame = pd.DataFrame(a).add_prefix("x")
        for options in [{}, {"index": False, "header": False}, {"sep": "\t", "index": False}]:
            assert_array_equal(lab.read(frame.to_csv(**options), "a.csv"), a)
        for delimiter in " ," * (a.dtype != bool):
            np.savetxt(lab.folder / "a.txt", a, delimiter=delimiter)
            assert_array_equal(lab.matrix(file="a.txt"), a)
    assert_array_equal(lab.read("1.0 + 2.0im;-3i\n1e-2-1e+1i;TRUE\n"), [[1 + 2j, -3j],
                                                                        [0.01 - 10j, 1]])
