"""What a function gets of the matrix: a view that is neither copied nor changed by a trial."""

import contextlib
import inspect
import mmap
import os
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator

MADV_POPULATE_READ = 22  # since Linux 5.14


class GuardedArray:
    """A .npy file that is stored by columns, in a copy-on-write mapping.

    The flag `writeable` is not enough: LAPACK ignores it under SciPy's `overwrite_a`. Here such
    writes go to private pages, which are dropped before the next trial.
    """

    def __init__(self, path: str) -> None:
        layout = np.load(path, mmap_mode="r")
        self.shape, self.dtype = layout.shape, layout.dtype
        self.offset: int = layout.offset
        with open(path, "rb") as file:
            self.pages = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)

    def view(self) -> NDArray[Any]:
        self.pages.madvise(mmap.MADV_DONTNEED)
        with contextlib.suppress(OSError):  # so that the function's time holds no page faults
            self.pages.madvise(MADV_POPULATE_READ)
        entries = np.frombuffer(memoryview(self.pages).toreadonly(), self.dtype, offset=self.offset)
        return entries.reshape(self.shape, order="F")


def guarded_sparse(path: str, kind: Any) -> Callable[[], Any]:
    has_choice = "spmatrix" in inspect.signature(scipy.io.mmread).parameters  # since SciPy 1.15
    a = scipy.io.mmread(path, **{"spmatrix": False} if has_choice else {}).tocsr()
    a.sum_duplicates()
    shape, parts = a.shape, []
    for name in ("data", "indices", "indptr"):
        np.save(f"{path}.{name}.npy", getattr(a, name))
        parts.append(GuardedArray(f"{path}.{name}.npy"))

    def view() -> Any:
        shell = kind(tuple(part.view() for part in parts), shape=shape)
        shell.has_canonical_format = True
        return shell

    return view


class Inputs:
    """The program's files, by path. It never uses a path again for other content."""

    def __init__(self, as_sparse_matrix: bool) -> None:
        self.kind = scipy.sparse.csr_matrix if as_sparse_matrix else scipy.sparse.csr_array
        self.views: dict[str, Callable[[], Any]] = {}

    def view(self, path: str) -> Any:
        if path not in self.views:
            self.views = {kept: view for kept, view in self.views.items() if os.path.exists(kept)}
            self.views[path] = (guarded_sparse(path, self.kind) if path.endswith(".mtx")
                                else GuardedArray(path).view)
        return self.views[path]()


def counting_operator(a: Any, costs: dict[str, int]) -> LinearOperator:
    """As for a built-in method, each product is a pass, and each of its vectors a matvec."""
    costs.update(passes=0, matvecs=0)

    def counted(x: Any) -> Any:
        costs["passes"] += 1
        costs["matvecs"] += x.shape[1] if x.ndim == 2 else 1
        return x

    def product(x: Any) -> Any:
        return a @ counted(x)

    def adjoint_product(x: Any) -> Any:
        return (a.T @ counted(x).conj()).conj()

    return LinearOperator(a.shape, dtype=a.dtype, matvec=product, matmat=product,
                          rmatvec=adjoint_product, rmatmat=adjoint_product)
