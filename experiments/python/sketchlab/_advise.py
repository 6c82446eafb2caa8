"""Chooses the parameters of a randomized SVD."""

import json
import os
import tempfile
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import pandas as pd

from ._arrays import ArrayFolder, file_parts
from ._errors import ConfigError
from ._program import call, operand, options


@dataclass(frozen=True, eq=False)
class Advice:
    """The cheapest setting. Its attributes are those keys of `sketchlab advise --json`."""

    __module__ = "sketchlab"

    method: str
    p: int
    q: int
    matvecs: int
    passes: int
    reachable: bool
    reliable_vectors: bool
    notes: list[str]
    calls: dict[str, str | None]
    table: pd.DataFrame = field(repr=False)


def advise(matrix: Any, rank: int, *, within: float | None = None, norm: str | None = None,
           threads: int | None = None, **keys: object) -> Advice:
    """Find the cheapest method, p and q whose error meets a target in 95% of runs.

    Parameters
    ----------
    matrix
        A NumPy, SciPy sparse or pandas array, or the path of a matrix file.
    rank
        The rank k of the approximation.
    within
        The target, as a multiple of the least error at that rank; by default 1.05.
    norm
        "spectral", which is the default, or "frobenius".
    threads
        The program's threads; by default every core.
    keys
        The keys of a matrix file, such as `center=True`.

    Raises
    ------
    ConfigError
        If the matrix cannot be read, or the rank or the target is impossible.
    """
    with tempfile.TemporaryDirectory(prefix="sketchlab-") as scratch:
        if not isinstance(matrix, (str, os.PathLike)):
            try:
                matrix = ArrayFolder(Path(scratch)).store("matrix", *file_parts(matrix))
            except (ValueError, TypeError) as error:
                raise ConfigError(f"matrix: {error}") from None
        found = json.loads(call(["advise", operand(matrix), "--json", *options(
            rank=rank, within=within, norm=norm, threads=threads, **keys)]).text)
    found["table"] = pd.DataFrame(found["table"])
    return Advice(**{one.name: found[one.name] for one in fields(Advice)})
