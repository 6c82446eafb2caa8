"""Runs every config of the gallery from the start, and says how each ended."""

import argparse
import re
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
from measure import BUILD
from PIL import Image

ROOT = BUILD.parent
GALLERY = ROOT / "docs" / "gallery.md"
GALLERY_WIDTH = 1400


def copy_first_figure(results: Path, target: Path) -> None:
    """With a palette, which keeps the repository small."""
    first = (results / "figures" / ".written").read_text().split()[0]
    image = Image.open(results / "figures" / first).convert("RGB")
    scale = min(0.6, GALLERY_WIDTH / image.width)
    image = image.resize((round(scale * image.width), round(scale * image.height)), Image.LANCZOS)
    image.quantize(256, Image.MAXCOVERAGE, kmeans=2).save(target, optimize=True)


def has_its_data(config: Path) -> bool:
    """A few read public data that are not in the repository."""
    files = re.findall(r"\bfile: ([^,}\s]+)", config.read_text())
    absent = [name for name in files if not (config.parent / name).exists()]
    if absent:
        print(f"{config.stem:28} skipped, since there is no {absent[0]}")
    return not absent


def run_paper(config: Path, gallery: bool) -> bool:
    """Whether it ended as it should: a counterexample must fail, and nothing else may."""
    name = "_".join(config.relative_to(ROOT / "configs").with_suffix("").parts[1:])
    results = ROOT / "results" / "papers" / name
    start = time.perf_counter()
    done = subprocess.run([BUILD / "sketchlab", "run", config, "--out", results, "--fresh"],
                          capture_output=True, text=True)
    if done.returncode != int(config.parent.name == "counterexamples"):
        print(f"{name} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
        return False
    counts = pd.read_csv(results / "verdicts.csv", usecols=["verdict"])["verdict"].value_counts()
    verdicts = ", ".join(f"{counts.get(word, 0)} {word}"
                         for word in ("pass", "fail", "inconclusive"))
    print(f"{name:28} {time.perf_counter() - start:4.0f} s  {verdicts}", flush=True)
    if gallery:
        copy_first_figure(results, ROOT / "docs" / "figures" / f"{name}.png")
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gallery", action="store_true", help="renew the figures in docs/figures")
    parser.add_argument("pattern", nargs="?", default="*", help="of the configs' names")
    arguments = parser.parse_args()
    linked = re.findall(r"^### .*\(\.\./(configs/\S+)\)$", GALLERY.read_text(), re.M)
    configs = [ROOT / name for name in sorted(linked)
               if Path(name).match(f"{arguments.pattern}.yaml")]
    if not configs:
        parser.error(f"no config is named {arguments.pattern}")
    start = time.perf_counter()
    outcomes = [run_paper(config, arguments.gallery) for config in filter(has_its_data, configs)]
    print(f"{sum(outcomes)} of {len(outcomes)} ended as they should, in "
          f"{(time.perf_counter() - start) / 60:.1f} minutes. The reports are in results/papers.")
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
