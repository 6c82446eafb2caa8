"""Sketchlab beside scikit-learn, SciPy, LAPACK and the memory, as a Markdown table."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import sklearn
from peer_cases import CASES
from peer_turns import THREADS, Arena, Row, Timer
from threadpoolctl import threadpool_info, threadpool_limits

PINS = ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")


def mean_errors(turns: list[Any]) -> str:
    return ", ".join(f"{error:.4g}" for error in np.mean(turns, axis=0)) if turns else ""


def table_line(row: Row) -> str:
    """A target below 1 allows so many times the peer's cost, and is shown as that."""
    by_cost = row.target < 1
    ratios = np.array(row.speedups) ** (-1 if by_cost else 1)
    target = f"cost ≤ {1 / row.target:g}" if by_cost else f"{row.target:g}"
    missed = "" if np.median(row.speedups) >= row.target else ", missed"
    fields = [row.work, row.peer, f"{1000 * np.median(row.own_seconds):,.0f}",
              f"{np.median(ratios):.1f} ({ratios.min():.1f} to {ratios.max():.1f})",
              target + missed, *map(mean_errors, row.errors),
              f"{np.median(row.shares):.0%}" if row.shares else ""]
    return "| " + " | ".join(fields) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=CASES, action="append")
    parser.add_argument("--turns", type=int, default=7)
    options = parser.parse_args()
    pinned = [name for name in PINS if name in os.environ]
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(THREADS):
        arena = Arena(Timer(Path(folder)), options.turns)
        with arena.timer.process:
            [blas] = [pool for pool in threadpool_info() if pool["user_api"] == "blas"]
            print(f"scikit-learn {sklearn.__version__}; OpenBLAS {blas['version']} on "
                  f"{blas['architecture']}, pinned by {', '.join(pinned) or 'nothing'}; "
                  f"peak {max(arena.timer.flop_peak() for _ in range(9)) / 1e9:.0f} Gflop/s\n")
            print("| work | beside | ms | ratio | target | errors | the peer's | of peak |")
            print("|---" * 8 + "|")
            for name in options.only or CASES:
                for row in CASES[name](arena):
                    print(table_line(row), flush=True)
    if not pinned:
        return 0
    free = {name: value for name, value in os.environ.items() if name not in PINS}
    return subprocess.run([sys.executable, *sys.argv], env=free).returncode


if __name__ == "__main__":
    raise SystemExit(main())
