"""Holds `advise` against real runs: does its setting meet the target, and is there a cheaper one?

The sweep is what a user would run in its place. Beside it, every setting that would make the
advice more than 1.3 times too costly is run, and none of those may meet the target.
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from measure import BUILD, measure

PROGRAM = BUILD / "sketchlab"
METHODS = ["rsvd", "block_krylov"]
SWEEP = [{"method": METHODS, "p": [0, 2, 5, 10, 20, 40], "q": [0, 1, 2, 3, 4]}]
SLACK = 1.3
SQUARE = {"generator": "spectrum", "rows": 600}
GENERATED: dict[str, dict[str, Any]] = {
    "slow": SQUARE | {"rate": 0.5},
    "fast": SQUARE | {"decay": "exponential", "rate": 1.5},
    "step": SQUARE | {"decay": "step", "knee": 10, "floor": 0.2},
    "s_shaped": SQUARE | {"decay": "s_shaped", "knee": 12, "rate": 0.5},
    "complex": SQUARE | {"rows": 300, "field": "complex"},
    "kahan": {"generator": "kahan", "rows": 200, "cosine": 0.2},
    "kernel": {"generator": "kernel", "rows": 1000, "bandwidth": 0.3},
    "noisy": SQUARE | {"rows": 3000, "cols": 2000, "rank": 12, "noise": 0.1},
    "long_tail": SQUARE | {"rows": 1600, "rate": 0.7},
    "sparse.mtx": {"generator": "term_document", "rows": 20000, "cols": 8000},
}


def run(folder: Path, file: Path, algorithms: list[dict[str, Any]],
        options: argparse.Namespace, seeds: int) -> tuple[pd.DataFrame, float]:
    """The cost of each setting and the share of its runs that meet the target; and the seconds."""
    ratio = f"{options.norm}_ratio"
    config = folder / "runs.yaml"
    config.write_text(json.dumps({
        "seeds": seeds, "matrices": [{"file": str(file)}], "algorithms": algorithms,
        "sweep": {"k": options.rank}, "metrics": [ratio, "matvecs"]}))
    seconds = measure("env", "SKETCHLAB_CACHE_MB=0", PROGRAM, "run", config, "--out",
                      folder / "out", "--fresh", "--no-report").seconds
    trials = pd.read_csv(folder / "out" / "trials.csv")
    trials["share"] = trials[ratio] <= options.within
    return trials.groupby(["method", "p", "q"])[["matvecs", "share"]].mean(), seconds


def cheaper_settings(matvecs: float, k: int) -> list[dict[str, Any]]:
    """For each q, the widest sketch that is too cheap. A narrower one does no better."""
    widths = {q: int((matvecs / SLACK - 1e-9) / (2 * q + 2)) for q in range(int(matvecs))}
    return [{"method": METHODS, "q": q, "p": width - k}
            for q, width in widths.items() if width >= k]


def is_sound(folder: Path, file: Path, options: argparse.Namespace) -> bool:
    timed = measure(PROGRAM, "advise", file, "--json", "--rank", options.rank,
                    "--within", options.within, "--norm", options.norm)
    advice = json.loads(timed.output)
    setting = {key: advice[key] for key in ("method", "p", "q")}
    real = run(folder, file, [setting], options, 200)[0].iloc[0]
    cheaper = cheaper_settings(real["matvecs"], options.rank)
    rival = run(folder, file, cheaper, options, 100)[0]["share"].max() if cheaper else 0
    line = (f"{file.name:<22}{advice['method']:<14}{advice['p']:>3}{advice['q']:>3}"
            f"{real['matvecs']:>9.0f}{real['share']:>7.1%}{rival:>9.0%}{timed.seconds:>9.2f}")
    if options.sweep:
        swept, seconds = run(folder, file, SWEEP, options, 40)
        best = swept.query("share >= 0.95")["matvecs"].min()
        line += f"{real['matvecs'] / best:>11.2f}{timed.seconds / seconds:>11.3f}"
    print(line, flush=True)
    return bool(real["share"] >= 0.9 and rival < 0.95)


def generated_files(folder: Path) -> list[Path]:
    config = folder / "generated.yaml"
    files = [folder / (name if "." in name else f"{name}.npy") for name in GENERATED]
    entries = [{"name": file.stem, **entry} for file, entry in zip(files, GENERATED.values())]
    config.write_text(json.dumps({"matrices": entries, "algorithms": [{"method": "svd", "k": 1}]}))
    for file in files:
        measure(PROGRAM, "export", config, file.stem, file)
    return files


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="in place of ten generated matrices")
    parser.add_argument("--rank", type=int, default=10)
    parser.add_argument("--within", type=float, default=1.05)
    parser.add_argument("--norm", choices=["spectral", "frobenius"], default="spectral")
    parser.add_argument("--no-sweep", dest="sweep", action="store_false")
    options = parser.parse_args()
    print(f"{'matrix':<22}{'method':<14}  p  q  matvecs    met  cheaper  seconds"
          + " cost/sweep time/sweep" * options.sweep)
    with tempfile.TemporaryDirectory() as name:
        files = [file.resolve() for file in options.files] or generated_files(Path(name))
        return int(not all([is_sound(Path(name), file, options) for file in files]))


if __name__ == "__main__":
    raise SystemExit(main())
