"""Sorts cells into panels and curves. Each cell is one point, unless a plot asks to pool some."""

from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from plotting.results import Results

BARE_COLUMNS = ("matrix", "algorithm", "method", "sketch", "distribution")


@dataclass(frozen=True)
class Plot:
    """An entry under `plots`."""

    x: str = "algorithm"
    y: str | list[str] = ""
    color: str = "algorithm"
    facet: str = "matrix"
    statistic: str = "median"
    bounds: list[str] | str | None = None  # None leaves the choice to the panel
    pool: str | None = None
    kind: str = "curve"
    by: str | None = None
    where: dict[str, Any] = field(default_factory=dict)
    x_scale: str | None = None
    y_scale: str | None = None
    name: str | None = None

    @property
    def metrics(self) -> list[str]:
        return as_list(self.y)


def as_list(value: Any) -> list[str]:
    """As the tables spell them."""
    items = value if isinstance(value, (list, tuple)) else [value]
    return [str(item).lower() if isinstance(item, bool) else str(item) for item in items]


def is_matrix_column(column: str) -> bool:
    return column == "matrix" or column.startswith("matrix_") or column in ("rows", "cols")


def is_numeric(fields: pd.Series) -> bool:
    given = pd.Series(fields[fields != ""].unique(), dtype=object)
    return len(given) > 0 and bool(pd.to_numeric(given, errors="coerce").notna().all())


def parameter_columns(cells: pd.DataFrame) -> list[str]:
    """The method and the algorithm's parameters."""
    return [column for column in cells.columns[cells.columns.get_loc("method"):]
            if not is_matrix_column(column)]


def distinguishing(cells: pd.DataFrame, fixed: list[str], candidates: list[str]) -> list[str]:
    """The candidates that tell apart cells which `fixed` does not.

    A column that only follows the others, as p does under `p: k`, is left out.
    """
    def refined(groups: NDArray[np.intp], column: str) -> NDArray[np.intp]:
        codes, values = pd.factorize(cells[column].to_numpy())
        return np.asarray(pd.factorize(groups * len(values) + codes)[0])

    groups = reduce(refined, fixed, np.zeros(len(cells), dtype=np.intp))
    chosen = []
    for column in candidates:
        finer = refined(groups, column)
        if finer.max(initial=0) > groups.max(initial=0):
            chosen.append(column)
            groups = finer
    return chosen


def term(column: str, value: str) -> str:
    if column in BARE_COLUMNS:
        return value
    return f"{column.removeprefix('matrix_')} = {value}" if value else ""


def labels(cells: pd.DataFrame, lead: str, others: list[str]) -> pd.Series:
    """The lead column, then those others that vary among the cells that share it."""
    text = cells[lead].map(lambda value: term(lead, value) or f"no {lead}")
    for column in others:
        varies = cells.groupby(lead)[column].transform("nunique") > 1
        extra = cells[column].map(lambda value, name=column: term(name, value))
        text = text.where(~varies | (extra == ""), text + ", " + extra)
    return text


def variant_labels(cells: pd.DataFrame, known: list[str] | None = None) -> pd.Series:
    """The algorithm with what tells it from the others, among cells of one matrix."""
    fixed = ["algorithm", *(known or [])]
    return labels(cells, "algorithm", distinguishing(cells, fixed, parameter_columns(cells)))


def selected(cells: pd.DataFrame, where: dict[str, Any]) -> pd.DataFrame:
    for column, wanted in where.items():
        texts = pd.Series(as_list(wanted))
        numbers = pd.to_numeric(texts, errors="coerce").dropna()
        cells = cells[cells[column].isin(texts)
                      | pd.to_numeric(cells[column], errors="coerce").isin(numbers)]
    return cells


def arrange(cells: pd.DataFrame, plot: Plot) -> pd.DataFrame:
    """The columns panel, curve, x and by, indexed by cell. Cells without an x are left out."""
    axes = [plot.x] if plot.by is None else [plot.x, plot.by]
    cells = selected(cells, plot.where)
    cells = cells[(cells[axes] != "").all(axis="columns")]
    if plot.pool is not None:
        cells = cells.assign(**{plot.pool: ""})
    columns = [column for column in cells if column not in ("cell", "task")]
    fixed = [*axes, plot.color, plot.facet]
    in_panel: list[str] = []
    if plot.facet == "matrix":
        in_panel = distinguishing(cells, list(filter(is_matrix_column, fixed)),
                                  list(filter(is_matrix_column, columns)))
    # Two algorithms are two curves, even where they cover different values of x. So are two
    # matrices, unless each is a single point.
    spans_x = cells.groupby("matrix")[plot.x].nunique().max() > 1
    series = ["matrix", "algorithm"] if spans_x else ["algorithm"]
    in_curve = [column for column in series if column not in fixed]
    in_curve += distinguishing(cells, fixed + in_panel + in_curve, columns)
    return pd.DataFrame({
        "panel": labels(cells, plot.facet, in_panel),
        "curve": labels(cells, plot.color, in_curve),
        "x": cells[plot.x],
        "by": cells[axes[-1]],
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


def points_of(results: Results, plot: Plot) -> pd.DataFrame:
    """The places with the statistics and `y`, indexed by cell, with a curve for each metric."""
    places = arrange(results.cells, plot)
    parts = []
    for metric in plot.metrics:
        statistics = results.statistics(metric)
        part = places[places.index.isin(statistics.index)].join(statistics)
        part = part.assign(metric=metric, y=part[plot.statistic])
        if len(plot.metrics) > 1:
            several = part["curve"].nunique() > 1
            part["curve"] = (part["curve"] + ", " if several else "") + metric
        parts.append(part if plot.pool is None or part.empty else pooled(part))
    return pd.concat(parts)
