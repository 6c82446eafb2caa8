"""Sorts cells into panels and curves. Each cell is one point, unless a plot asks to pool some."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Plot:
    x: str
    y: str | list[str]
    color: str = "algorithm"
    facet: str = "matrix"
    statistic: str = "mean"
    bounds: list[str] | str | None = None  # None leaves the choice to the panel
    pool: str | None = None

    @property
    def metrics(self) -> list[str]:
        return [self.y] if isinstance(self.y, str) else self.y


def is_matrix_column(column: str) -> bool:
    return column.startswith("matrix_") or column in ("rows", "cols")


def distinguishing(cells: pd.DataFrame, fixed: list[str], candidates: list[str]) -> list[str]:
    """The candidates that tell apart cells which `fixed` does not.

    A column that only follows the others, as p does under `p: k`, is left out.
    """
    def groups(columns: list[str]) -> int:
        return len(cells[list(dict.fromkeys(columns))].drop_duplicates())

    chosen: list[str] = []
    for column in candidates:
        if groups([*fixed, *chosen, column]) > groups([*fixed, *chosen]):
            chosen.append(column)
    return chosen


def labels(cells: pd.DataFrame, lead: str, others: list[str]) -> pd.Series:
    """The lead column, then those others that vary among the cells that share it."""
    def term(column: str, value: str) -> str:
        if column in ("matrix", "algorithm", "method", "sketch", "distribution"):
            return value
        return f"{column.removeprefix('matrix_')} = {value}" if value else ""

    text = cells[lead].map(lambda value: term(lead, value) or f"no {lead}")
    for column in others:
        varies = cells.groupby(lead)[column].transform("nunique") > 1
        extra = cells[column].map(lambda value, name=column: term(name, value))
        text = text.where(~varies | (extra == ""), text + ", " + extra)
    return text


def arrange(cells: pd.DataFrame, plot: Plot) -> pd.DataFrame:
    """The columns panel, curve and x, indexed by cell. Cells without an x are left out."""
    cells = cells[cells[plot.x] != ""]
    if plot.pool is not None:
        cells = cells.assign(**{plot.pool: ""})
    columns = [column for column in cells if column not in ("cell", "task")]
    fixed = [plot.x, plot.color, plot.facet]
    in_panel: list[str] = []
    if plot.facet == "matrix":
        of_matrix = [column for column in columns if is_matrix_column(column)]
        in_panel = distinguishing(cells, [c for c in fixed if c in ["matrix", *of_matrix]],
                                  of_matrix)
    # Two algorithms are two curves, even where they cover different values of x.
    in_curve = [column for column in ("matrix", "algorithm") if column not in fixed]
    in_curve += distinguishing(cells, fixed + in_panel + in_curve, columns)
    return pd.DataFrame({
        "panel": labels(cells, plot.facet, in_panel),
        "curve": labels(cells, plot.color, in_curve),
        "x": cells[plot.x],
    })


def pooled(points: pd.DataFrame) -> pd.DataFrame:
    """One point for the cells that share a place: the mean and quantiles of their values.

    Its `trials` counts those cells, and its index is the first of them.
    """
    places = points.groupby(["panel", "curve", "x"], sort=False)
    values = places["y"]
    return points.assign(y=values.transform("mean"), q05=values.transform("quantile", 0.05),
                         q95=values.transform("quantile", 0.95),
                         trials=values.transform("size"))[places.cumcount() == 0]


def default_x(cells: pd.DataFrame) -> str:
    """k if it is swept, and otherwise the first numeric column that is."""
    own = [column for column in cells.columns[cells.columns.get_loc("method"):]
           if not is_matrix_column(column)]
    for column in ["k", *own, *filter(is_matrix_column, cells.columns)]:
        if column not in cells:
            continue
        numbers = pd.to_numeric(cells[column], errors="coerce")
        if numbers.groupby([cells["matrix"], cells["algorithm"]]).nunique().max() > 1:
            return str(column)
    return "algorithm"
