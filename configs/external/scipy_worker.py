"""SciPy's column ID for `judge_as: interpolative`, and its CountSketch for `sketch_solve`."""

import inspect
from typing import Any

from protocol import Request, require, serve


def dense(matrix: Any) -> Any:
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix


def column_id(given: dict[str, Any], a: Any, seed: int) -> dict[str, Any]:
    import numpy
    from scipy.linalg import interpolative

    sketched = given["sketch"] != "none"
    if given["side"] != "column" or given["pivoting"] != "greedy" or (
            sketched and (given["sketch"], given["p"]) != ("srft", 8)):
        raise ValueError("SciPy pivots greedily on columns, with sketch none, or srft and p = 8")
    a, k = numpy.array(dense(a), order="F"), given["k"]
    random = numpy.random.default_rng(seed)
    if "rng" in inspect.signature(interpolative.interp_decomp).parameters:
        order, free = interpolative.interp_decomp(a.copy(), k, rand=sketched, rng=random)
    else:  # before SciPy 1.15 the generator is global, with a state of 55 uniform numbers
        interpolative.seed(random.random(55))
        order, free = interpolative.interp_decomp(a.copy(), k, rand=sketched)
    return {"left": a[:, order[:k]], "column_indices": order[:k],
            "right": interpolative.reconstruct_interp_matrix(order, free)}


def sketch_and_solve(given: dict[str, Any], x: Any, y: Any, seed: int) -> dict[str, Any]:
    import scipy.linalg
    import scipy.sparse

    if given["sketch"] != "countsketch" or given["lambda"] != 0:
        raise ValueError("this worker needs sketch countsketch and lambda = 0")
    # The transform of the identity is S itself, which isometry_conditions needs.
    identity = scipy.sparse.identity(x.shape[0], format="csc")
    s = scipy.linalg.clarkson_woodruff_transform(identity, given["samples"], seed % 2**32)
    return {"x": scipy.linalg.lstsq(dense(s @ x), s @ y)[0], "sketch": s.toarray()}


def solve(request: Request, a: Any, rhs: Any) -> dict[str, Any]:
    if request["task"] == "least_squares":
        return sketch_and_solve(request["parameters"], a, rhs, request["seed"])
    return column_id(request["parameters"], a, request["seed"])


if __name__ == "__main__":
    require("scipy")
    serve(solve)
