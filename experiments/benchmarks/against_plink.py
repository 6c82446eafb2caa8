"""Ten principal components of a billion genotypes, by rsvd and by plink2, as whole processes."""

import tempfile
from pathlib import Path

from measure import BUILD, measure

CONFIG = BUILD.parent / "configs" / "papers" / "genotypes.yaml"
THREADS = 2
ABOVE_BULK = 4  # the config has five populations
POWER_STEPS = 2


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        stem = Path(folder) / "people"
        measure(BUILD / "sketchlab", "export", CONFIG, "people", stem.with_suffix(".bed"))
        ours = measure(BUILD / "pca_timer", stem.with_suffix(".bed"), 10, POWER_STEPS, THREADS)
        runs = {"sketchlab rsvd": (ours, ours.output)}
        for words in (["--pca", "10"], ["--pca", "10", "approx"]):
            run = measure("plink2", "--bfile", stem, *words, "--threads", THREADS, "--out", stem)
            runs[" ".join(["plink2", *words])] = (run, stem.with_suffix(".eigenval").read_text())
    exact = [float(word) for word in runs["plink2 --pca 10"][1].split()[:ABOVE_BULK]]
    print(f"{'':<24}{'seconds':>9}{'over ours':>11}{'MB':>7}  largest error of {ABOVE_BULK} values")
    for name, (run, values) in runs.items():
        error = max(abs(float(found) / wanted - 1) for found, wanted in zip(values.split(), exact))
        print(f"{name:<24}{run.seconds:>9.1f}{run.seconds / ours.seconds:>11.1f}"
              f"{run.megabytes:>7.0f}  {error:.1e}")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
