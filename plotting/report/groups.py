"""Which cells of one matrix may be set against each other."""

from collections.abc import Iterator

import pandas as pd

from plotting.layout import distinguishing, is_numeric, parameter_columns, term
from plotting.results import Results

PROBLEM_COLUMNS = ["k", "lambda", "covariance"]  # they change what the best answer is
BUDGET_COLUMNS = ["samples", "iterations", "width", "tolerance"]


def cells_by_matrix(results: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    """Without the skipped ones."""
    trials = results.trials
    cells = results.cells.drop(trials.loc[trials["status"] == "skipped", "cell"].unique())
    return iter(cells.groupby(results.matrix_labels[cells.index], sort=False))


def incomplete_cells(results: Results) -> set[str]:
    """Those with failed or missing trials, whose other trials would flatter them."""
    finished = results.trials.query("status == 'ok'").groupby("cell").size()
    planned = results.manifest.get("trials", 0) // len(results.cells) or finished.max()
    return set(results.cells.index) - set(finished.index[finished == planned])


def split(cells: pd.DataFrame, columns: list[str]) -> list[tuple[str, pd.DataFrame]]:
    """A group for each value, with its label. A cell without such a parameter is in all of them."""
    groups = [("", cells)]
    for column in filter(cells.__contains__, columns):
        parts = []
        for label, group in groups:
            values = [value for value in group[column].unique() if value]
            telling = column in ("k", "tolerance") or len(values) > 1
            parts += [(", ".join(filter(None, [label, term(column, value) if telling else ""])),
                       group[group[column].isin([value, ""])])
                      for value in values] or [(label, group)]
        groups = parts
    return groups


def at_equal_optimum(cells: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """A method that chooses its own rank is scored at that rank, so it meets none with a k."""
    if "tolerance" not in cells:
        return split(cells, PROBLEM_COLUMNS)
    own_rank = cells["tolerance"] != ""
    parts = [part for part in (cells[~own_rank], cells[own_rank]) if not part.empty]
    return [group for part in parts for group in split(part, [*PROBLEM_COLUMNS, "tolerance"])]


def at_equal_budget(cells: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Split by the problem, and by each swept budget that leaves something to compare."""
    fixed = ["algorithm", *(column for column in parameter_columns(cells)
                            if column in PROBLEM_COLUMNS or column not in BUDGET_COLUMNS
                            and not is_numeric(cells[column]))]
    swept = distinguishing(cells, fixed, list(filter(cells.__contains__, BUDGET_COLUMNS)))
    groups = split(cells, PROBLEM_COLUMNS + swept)
    if all(len(group) == 1 for _, group in groups):
        groups = split(cells, PROBLEM_COLUMNS)
    return groups
