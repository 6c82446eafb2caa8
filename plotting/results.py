"""Reads a results folder of format 1."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

FORMAT = 1
SUMMARY_NUMBERS = ["trials", "mean", "sd", "median", "q05", "q95"]


class ResultsError(Exception):
    """The folder cannot be read. The message names the file and the cause."""


@dataclass(frozen=True)
class Results:
    config: dict[str, Any]
    cells: pd.DataFrame  # the identifying columns as text, indexed by cell
    summary: pd.DataFrame
    verdicts: pd.DataFrame
    folder: Path
    matrices: list[dict[str, Any]]  # as in the manifest

    def statistics(self, metric: str) -> pd.DataFrame:
        """The summary of one metric, indexed by the cells in which it has a value."""
        if metric == "seconds":
            return self.timings()
        rows = self.summary[(self.summary["metric"] == metric) & (self.summary["trials"] > 0)]
        rows = rows.set_index("cell")[SUMMARY_NUMBERS]
        spread = rows["sd"].fillna(0) * np.sqrt(1 - 1 / rows["trials"])
        return rows.assign(rms=np.hypot(rows["mean"], spread))

    def timings(self) -> pd.DataFrame:
        """The same statistics of the timed trials."""
        table = read_table(self.folder / "timings.csv", ["cell"], ["seconds"])
        times = table.dropna(subset=["seconds"]).groupby("cell")["seconds"]
        return pd.DataFrame({
            "trials": times.size(), "mean": times.mean(), "median": times.median(),
            "q05": times.quantile(0.05), "q95": times.quantile(0.95),
            "rms": times.apply(lambda seconds: np.sqrt(np.mean(seconds ** 2)))})


def read_table(path: Path, texts: list[str], numbers: list[str]) -> pd.DataFrame:
    # As text, so that a matrix may be named "NA" or "007".
    try:
        table = pd.read_csv(path, dtype=str, keep_default_na=False)
        missing = [column for column in texts + numbers if column not in table]
        if missing:
            raise ValueError(f"the header has no column '{missing[0]}'")
        for column in numbers:
            table[column] = [float(field or "nan") for field in table[column]]
    except ValueError as error:
        raise ResultsError(f"{path}: {error}") from error
    return table


def read_manifest(path: Path) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The config and the matrices."""
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        version, config = manifest["format"], dict(manifest["config"])
        matrices = [dict(matrix) for matrix in manifest["matrices"]]
    except (ValueError, KeyError, TypeError) as error:
        raise ResultsError(f"{path}: damaged: {error}") from error
    if version != FORMAT:
        raise ResultsError(f"{path}: format {version} is not the known format {FORMAT}")
    return config, matrices


def read_results(folder: Path) -> Results:
    config, matrices = read_manifest(folder / "manifest.json")
    summary = read_table(folder / "summary.csv", ["cell", "metric"], SUMMARY_NUMBERS)
    verdicts = read_table(
        folder / "verdicts.csv",
        ["cell", "guarantee", "kind", "metric", "verdict", "bound_metric"],
        ["bound", "tail_delta"],
    )
    if "statistic" not in verdicts:  # optional in format 1
        verdicts["statistic"] = ""
    identifying = summary.iloc[:, :summary.columns.get_loc("metric")]
    cells = identifying.drop_duplicates("cell").set_index("cell", drop=False).rename_axis(None)
    return Results(config, cells, summary, verdicts, folder, matrices)
