"""Writes levels from 0 to 255 in each format, by its extension. A sparse one lists them all."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse
from PIL import Image


def spread_out(values: Any) -> Any:
    """Each row over a hundred times as many columns."""
    rows, cols = values.shape
    places = 100 * np.arange(cols) + (np.arange(rows) % 100)[:, None]
    return scipy.sparse.csr_matrix((values.ravel() + 1.0, places.ravel(),
                                    cols * np.arange(rows + 1)))


def image(path: Path, values: Any) -> None:
    Image.fromarray(values.astype(np.uint8)).save(path)


def hdf5(path: Path, values: Any) -> None:
    with h5py.File(path, "w") as file:
        file.create_dataset("a", data=values / 8, compression="gzip", compression_opts=1)


def h5ad(path: Path, values: Any) -> None:
    a = spread_out(values)
    with h5py.File(path, "w") as file:
        file["X/data"], file["X/indices"], file["X/indptr"] = a.data, a.indices, a.indptr
        file["X"].attrs.update({"shape": a.shape, "encoding-type": "csr_matrix"})


def libsvm(path: Path, values: Any) -> None:
    line = "1 " + " ".join(f"{j + 1}:%d" for j in range(values.shape[1]))
    np.savetxt(path, values + 1, fmt=line)


def edges(path: Path, values: Any) -> None:
    a = spread_out(values).tocoo()
    pd.DataFrame({"source": a.row, "target": a.col}).to_csv(path, index=False)


def octave(path: Path, values: Any) -> None:
    np.savetxt(path, values / 8, fmt="%g",
               header="name: A\ntype: matrix\nrows: {}\ncolumns: {}".format(*values.shape))


def vcf(path: Path, values: Any) -> None:
    people = "\t".join(f"p{i}" for i in range(values.shape[1]))
    np.savetxt(path, values % 2, fmt="1\t1\t.\tA\tC\t.\t.\t.\tGT" + "\t0/%d" * values.shape[1],
               comments="", header="##fileformat=VCFv4.2\n"
               f"#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t{people}")


WRITERS: dict[str, Callable[[Path, Any], object]] = {
    "csv": lambda path, values: np.savetxt(path, values / 8, fmt="%g", delimiter=","),
    "npy": lambda path, values: np.save(path, values / 8),
    "pgm": image, "png": image, "jpg": image, "tif": image,
    "npz": lambda path, values: np.savez_compressed(path, values / 8),
    "sparse.npz": lambda path, values: scipy.sparse.save_npz(path, spread_out(values)),
    "mat": lambda path, values: scipy.io.savemat(path, {"A": values / 8}, do_compression=True),
    "sparse.mat": lambda path, values: scipy.io.savemat(path, {"A": spread_out(values)}),
    "h5": hdf5, "h5ad": h5ad,
    "rua": lambda path, values: scipy.io.hb_write(path, spread_out(values).tocsc()),
    "libsvm": libsvm, "edges": edges, "octave": octave, "vcf": vcf,
    "geno": lambda path, values: np.savetxt(path, values % 3, fmt="%d", delimiter="")}
