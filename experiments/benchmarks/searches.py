"""Searches against one true guarantee at a time. No search may confirm a counterexample."""

import argparse
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from os import sched_getaffinity
from pathlib import Path

import pandas as pd
from measure import BUILD

CONFIGS = Path(__file__).resolve().with_name("searches")
PROGRAM = BUILD / "sketchlab"


def guarantees_for(config: Path) -> list[str]:
    first = config.read_text().split()
    task = first[1] if first[0] == "task:" else "low_rank"
    listed = subprocess.check_output([PROGRAM, "list", "guarantees"], text=True).splitlines()
    return [words[0] for words in map(str.split, listed) if words[1] == task]


def search(options: argparse.Namespace, config: Path, guarantee: str) -> int:
    """Its exit status. That is 2 where the guarantee applies to nothing in the config."""
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([PROGRAM, "refute", config, "--claim", guarantee, "--out", folder,
                               "--trials", str(options.trials), "--threads", "1",
                               "--set", f"seeds=[{options.first}]"], capture_output=True, text=True)
        if done.returncode == 0:
            last = pd.read_csv(Path(folder, "search.csv"), low_memory=False).iloc[-1]
            print(f"{config.stem:<15}{guarantee:<28}{last.verdict:<14}{last.tightness:>8.3g}",
                  flush=True)
        elif done.returncode != 2:
            print(config.stem, guarantee, done.stdout, done.stderr, sep="\n", flush=True)
        return done.returncode


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="*", help="of the configs' names")
    parser.add_argument("--trials", type=int, default=20000, help="for each search")
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    options = parser.parse_args()
    pairs = [(config, guarantee) for config in sorted(CONFIGS.glob(f"{options.pattern}.yaml"))
             for guarantee in guarantees_for(config)]
    print(f"{'config':<15}{'guarantee':<28}{'verdict':<14}tightness")
    with ThreadPoolExecutor(len(sched_getaffinity(0))) as pool:
        statuses = [status for status in pool.map(partial(search, options), *zip(*pairs))
                    if status != 2]
    print(f"{len(statuses)} searches: {statuses.count(1)} confirmed a counterexample, and "
          f"{len(statuses) - statuses.count(1) - statuses.count(0)} gave no verdict.")
    return int(any(statuses) or not statuses)


if __name__ == "__main__":
    raise SystemExit(main())
