"""python3 -m plotting DIR"""

import argparse
import sys
from pathlib import Path

from plotting.figures import write_figures
from plotting.results import ResultsError, read_results


def main() -> int:
    parser = argparse.ArgumentParser(prog="plotting", description="Draw a results folder.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    try:
        for path in write_figures(read_results(folder), folder / "figures"):
            print(f"Figure: {path}")
    except (ResultsError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
