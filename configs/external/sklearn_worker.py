"""scikit-learn's randomized_svd, for `judge_as: rsvd`."""

import argparse
from typing import Any

from protocol import Request, require, serve

NORMALIZERS = {"qr": "QR", "lu": "LU", "none": "none"}


def main() -> None:
    require("sklearn")
    from sklearn.utils.extmath import randomized_svd

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-power-iterations", action="store_true",
                        help="ignore q, to see a regression caught")
    ignores_q = parser.parse_args().no_power_iterations

    def solve(request: Request, a: Any, _: Any) -> dict[str, Any]:
        given = request["parameters"]
        if given["sketch"] != "gaussian" or given["stabilizer"] not in NORMALIZERS:
            raise ValueError("scikit-learn has Gaussian sketches only, and no Cholesky stabilizer")
        # By default it would transpose a wide matrix, and so sketch the other side.
        left, values, right = randomized_svd(
            a, given["k"], n_oversamples=given["p"], n_iter=0 if ignores_q else given["q"],
            power_iteration_normalizer=NORMALIZERS[given["stabilizer"]], transpose=False,
            random_state=request["seed"] % 2**32)
        return {"left": left * values, "right": right}

    serve(solve)


if __name__ == "__main__":
    main()
