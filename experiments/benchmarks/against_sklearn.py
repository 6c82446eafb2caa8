"""Times Sketchlab's rsvd beside scikit-learn's randomized_svd, in turns, on one matrix.

Both get the same k, p, q and threads, and NumPy and SciPy score both. scikit-learn runs with each
of its normalizers, on both memory orders, and the comparison is with whichever is fastest.
"""

import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import sklearn
from numpy.typing import NDArray
from scipy.sparse.linalg import aslinearoperator, svds
from sklearn.utils.extmath import randomized_svd
from threadpoolctl import threadpool_info, threadpool_limits

Array = NDArray[np.float64]
Outcome = tuple[float, Array, Array]  # seconds, and factors with A ~ left @ right
BUILD = Path(__file__).resolve().parents[2] / "build"
REST_SECONDS = 0.3  # idle BLAS threads spin for a while, and would slow the next contender


def make_matrix(folder: Path, size: int) -> Path:
    """With sigma_j = 1/j."""
    config, path = folder / "matrix.yaml", folder / "matrix.npy"
    config.write_text(f"matrices: [{{generator: spectrum, rows: {size}, vectors: hadamard}}]")
    subprocess.run([BUILD / "sketchlab", "export", config, "spectrum", path], check=True,
                   stdout=subprocess.DEVNULL)
    return path


def run_sketchlab(timer: "subprocess.Popen[str]", folder: Path, seed: int) -> Outcome:
    assert timer.stdin and timer.stdout
    print(seed, file=timer.stdin, flush=True)
    seconds = float(timer.stdout.readline())
    left, values, right = (np.load(folder / f"{name}.npy") for name in ("left", "values", "right"))
    return seconds, left * values.T, right.T


def run_sklearn(a: Array, options: argparse.Namespace, normalizer: str, seed: int) -> Outcome:
    start = time.perf_counter()
    left, values, right = randomized_svd(
        a, options.k, n_oversamples=options.p, n_iter=options.q, flip_sign=False,
        power_iteration_normalizer=normalizer, random_state=seed)
    return time.perf_counter() - start, left * values, right


def error_ratios(a: Array, left: Array, right: Array) -> tuple[float, float]:
    """The spectral and Frobenius errors over their optima."""
    tail = 1 / np.arange(left.shape[1] + 1, len(a) + 1)
    residual = a - left @ right
    top = svds(aslinearoperator(residual), k=1, tol=1e-4, return_singular_vectors=False,
               random_state=0)[0]
    return float(top / tail[0]), float(np.linalg.norm(residual) / np.linalg.norm(tail))


def measure(a: Array, contenders: dict[str, Callable[[int], Outcome]],
            seeds: int) -> dict[str, Array]:
    """For each contender, a row of seconds and two error ratios for each seed."""
    rows: dict[str, list[tuple[float, float, float]]] = {name: [] for name in contenders}
    for seed in range(seeds + 1):
        for name, contender in contenders.items():
            time.sleep(REST_SECONDS)
            seconds, left, right = contender(seed)
            if seed > 0:  # seed 0 warms up
                rows[name].append((seconds, *error_ratios(a, left, right)))
    return {name: np.array(values) for name, values in rows.items()}


def report(measured: dict[str, Array]) -> None:
    print(f"{'':28}{'median ms':>10}{'spectral ratio':>20}{'Frobenius ratio':>22}")
    for name, rows in measured.items():
        mean, error = rows.mean(axis=0), rows.std(axis=0, ddof=1) / np.sqrt(len(rows))
        print(f"{name:28}{1000 * np.median(rows[:, 0]):10.1f}"
              f"{mean[1]:11.4f} ± {error[1]:.4f}{mean[2]:12.5f} ± {error[2]:.5f}")
    own, *peers = measured
    fastest = min(peers, key=lambda name: float(np.median(measured[name][:, 0])))
    ratios = measured[fastest][:, 0] / measured[own][:, 0]
    print(f"\nSpeed beside {fastest}: {np.median(ratios):.2f} times "
          f"(median of {len(ratios)} pairs, from {ratios.min():.2f} to {ratios.max():.2f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    defaults = {"size": 4096, "k": 50, "p": 10, "q": 2, "seeds": 15,
                "threads": len(os.sched_getaffinity(0))}
    for name, default in defaults.items():
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default {default}")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name, threadpool_limits(options.threads):
        folder = Path(name)
        path = make_matrix(folder, options.size)
        a = np.load(path)
        blas = [f"{pool['internal_api']} {pool['version']} {pool.get('architecture')}"
                for pool in threadpool_info() if pool["user_api"] == "blas"]
        print(f"{vars(options)}\nscikit-learn {sklearn.__version__} on {', '.join(blas)}\n")
        numbers = [str(value) for value in (options.threads, options.k, options.p, options.q)]
        with subprocess.Popen([BUILD / "rsvd_timer", path, folder, *numbers], text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as timer:
            contenders: dict[str, Callable[[int], Outcome]] = {
                "sketchlab": partial(run_sketchlab, timer, folder)}
            for order, copy in (("C", a.copy(order="C")), ("F", a.copy(order="F"))):
                for normalizer in ("none", "LU", "QR"):
                    contenders[f"scikit-learn {normalizer}, order {order}"] = partial(
                        run_sklearn, copy, options, normalizer)
            report(measure(a, contenders, options.seeds))


if __name__ == "__main__":
    main()
