"""The worker's side of `method: external`, for Python. Copy it beside your own worker."""

import contextlib
import functools
import importlib.util
import json
import os
import sys
import time
from pathlib import Path
from typing import Any, Callable

Request = dict[str, Any]
# It gets the request, A and the right-hand side, and returns the arrays to save, by name.
Solver = Callable[[Request, Any, Any], dict[str, Any]]


def require(module: str) -> None:
    """The python3 first on PATH may lack the module. Then this starts again with another."""
    if importlib.util.find_spec(module) is not None:
        return
    python = os.environ.get("SKETCHLAB_PYTHON", "/usr/bin/python3")
    if os.environ.get("SKETCHLAB_RESTARTED") or not Path(python).exists():
        sys.exit(f"no Python here has {module}; install it, or set SKETCHLAB_PYTHON")
    os.execve(python, [python, *sys.argv], {**os.environ, "SKETCHLAB_RESTARTED": "1"})


@functools.lru_cache(maxsize=8)
def load(path: str | None) -> Any:
    """A path is never used again for other content."""
    import numpy
    import scipy.io

    if path is None:
        return None
    if path.endswith(".mtx"):
        return scipy.io.mmread(path).tocsr()
    array = numpy.load(path)
    array.flags.writeable = False  # the next trial gets the same one
    return array


def answer(solve: Solver, request: Request) -> dict[str, Any]:
    import numpy

    matrix, rhs = load(request["matrix"]), load(request["rhs"])
    start = time.perf_counter()
    with contextlib.redirect_stdout(sys.stderr):
        arrays = solve(request, matrix, rhs)
    seconds = time.perf_counter() - start
    for name, array in arrays.items():
        numpy.save(Path(request["output"]) / f"{name}.npy", array)
    return {"status": "ok", "seconds": seconds}


def serve(solve: Solver) -> None:
    for line in sys.stdin:
        try:
            reply = answer(solve, json.loads(line))
        except Exception as error:
            reply = {"status": "error", "message": f"{type(error).__name__}: {error}"}
        print(json.dumps(reply), flush=True)
