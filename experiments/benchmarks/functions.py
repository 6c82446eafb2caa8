"""What a trial of a Python function costs beyond the function and its scoring, at 200 x 200.

Each figure is the time of a whole `sketchlab.run` over its trials, on one thread. The built-in rsvd
gives the cost of scoring: the function returns the same arrays, so the same metrics are measured.
"""

import statistics
import time
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import sketchlab

SEEDS = 2000
TURNS = 5
MATRIX = np.random.default_rng(0).normal(size=(200, 200)) / np.arange(1, 201)


def randomized_svd(a: Any, rng: np.random.Generator, k: int, p: int) -> dict[str, Any]:
    omega = rng.normal(size=(a.shape[1], k + p))
    basis = np.linalg.qr(a @ omega)[0]
    v, s, ut = np.linalg.svd(a.T @ basis, full_matrices=False)
    return {"left": basis @ ut[:k].T, "right": (v[:, :k] * s[:k]).T, "sketch": omega.T}


def milliseconds(**entry: Any) -> tuple[float, float]:
    """For each trial: those in the algorithm, and all others."""
    start = time.perf_counter()
    results = sketchlab.run({"seeds": SEEDS, "matrices": [{"array": MATRIX}],
                             "algorithms": [{"k": 10, "p": 10, **entry}]},
                            threads=1, progress=False)
    whole = (time.perf_counter() - start) / SEEDS
    results.assert_passed()
    own = float(results.timings["seconds"].mean())
    return 1000 * own, 1000 * (whole - own)


def main() -> None:
    function: dict[str, Any] = {"method": randomized_svd, "judge_as": "rsvd"}
    entries: dict[str, dict[str, Any]] = {
        "built-in": {"method": "rsvd"}, "function": function,
        "function of an operator": {**function, "operator": True}}
    with threadpool_limits(1):
        turns = [{name: milliseconds(**entry) for name, entry in entries.items()}
                 for _ in range(TURNS)]
    print("| method | algorithm, ms | all else, ms | beyond the built-in, ms |\n|---|---|---|---|")
    for name in entries:
        own, rest = (statistics.median(turn[name][i] for turn in turns) for i in (0, 1))
        extra = [turn[name][1] - turn["built-in"][1] for turn in turns]
        beyond = f"{statistics.median(extra):.2f} ({min(extra):.2f} to {max(extra):.2f})"
        print(f"| {name} | {own:.2f} | {rest:.2f} | {beyond if name != 'built-in' else ''} |")


if __name__ == "__main__":
    main()
