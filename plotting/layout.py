"""Sorts cells into panels and curves."""

import re

import pandas as pd

from .columns import (distinguishing, is_numeric, labels, selected, swept_columns,
                      with_companions)
from .plot import Plot
from .results import Results

ALONG = "_along"  # no name of the user's starts so


def runs_over_index(results: Results, axis: str) -> bool:
    return axis == "index" or axis not in results.cells and results.is_series(axis)


def with_axes(results: Results, cells: pd.DataFrame, axes: list[str]) -> pd.DataFrame:
    """A metric becomes a column, with its median in each cell. A matrix is named in full."""
    for axis in axes:
        if axis == "matrix":
            cells = cells.assign(matrix=results.matrix_labels[cells.index])
        elif runs_over_index(results, axis):
            cells = cells.assign(**{axis: "1"})
        elif axis not in cells:
            fields = results.statistics(axis)["median"].map("{:.6g}".format)
            cells = cells.assign(**{axis: fields.reindex(cells.index, fill_value="")})
    return cells


def shown_cells(results: Results, plot: Plot, axes: list[str]) -> pd.DataFrame:
    """Those within the plot's limits, with a column for each of these axes."""
    measured = [name for name in plot.where if name not in results.cells]
    cells = selected(with_axes(results, results.cells, measured), plot.where)
    return with_axes(results, cells.drop(columns=measured), axes)


def joining_columns(results: Results, cells: pd.DataFrame, plot: Plot) -> pd.Series:
    """By cell, the column along which its curve runs where x is measured.

    It is the algorithm's longest axis with which x changes.
    """
    chosen = pd.Series(plot.along or "task", index=cells.index)
    if plot.along is not None or runs_over_index(results, plot.x):
        return chosen
    for _, own in cells.groupby("algorithm"):
        axes = swept_columns(own, results.columns, results.declared.rank_axes)
        axes = [axis for axis in axes if axis not in (plot.color, plot.facet)]

        def merit(axis: str) -> tuple[bool, bool, int]:
            others = ["matrix", *(other for other in axes if other != axis)]
            return (bool(distinguishing(own, others, [plot.x])),
                    axis in results.columns.parameters + results.columns.variables,
                    own.groupby("matrix")[axis].nunique().max())

        best = max(axes, key=merit, default="task")
        if best != "task" and any(merit(best)[:2]):
            chosen[own.index] = best
    # Where some method has an axis of its own, the matrices keep their panels.
    is_own = chosen.isin(results.columns.parameters + results.columns.variables)
    return chosen.where(is_own, "task") if is_own.any() else chosen


def columns_behind(results: Results, axis: str) -> list[str]:
    """Those that a derived metric's formula uses."""
    entry = (results.config.get("derived") or {}).get(axis, "")
    words = re.findall(r"[A-Za-z]\w*", str(entry["formula"] if isinstance(entry, dict) else entry))
    names = [name for word in words for name in (word, f"matrix_{word}") if name in results.cells]
    return names + [name for word in words for name in columns_behind(results, word)]


def panel_columns(results: Results, cells: pd.DataFrame, plot: Plot, axes: list[str]) -> list[str]:
    """The first leads the titles; `task` stands for none."""
    of_matrix = results.columns.matrix
    if plot.facet not in (None, "matrix"):
        return [str(plot.facet)]
    fixed = [column for column in (*axes, plot.color)
             if column in of_matrix + results.columns.variables]
    # Files that a tag puts along an axis share a panel, as the matrices of one entry do.
    along = [axis for axis in axes if axis in of_matrix and cells[axis].nunique() > 1]
    is_spread = bool(along) and not distinguishing(cells, ["matrix"], along)
    if plot.facet is None and (is_spread or "matrix" in axes):
        tags = [f"matrix_{name}" for entry in results.config["matrices"]
                for name in entry.get("tags") or {}]
        return ["task", *distinguishing(cells, fixed, [*filter(cells.__contains__, tags),
                                                       *of_matrix])]
    return ["matrix", *distinguishing(cells, [*fixed, "matrix"], of_matrix)]


def curve_columns(results: Results, cells: pd.DataFrame, plot: Plot, fixed: list[str]) -> list[str]:
    """What tells the curves of one colour apart."""
    columns = results.columns
    # Two algorithms are two curves, even where they cover different values of x, and so are two
    # sketches. So are two matrices, unless each is a single point.
    words = [name for name in columns.parameters
             if name in columns.written and not is_numeric(cells[name])]
    spans_x = bool(cells.groupby("matrix")[fixed[0]].nunique().max() > 1)
    chosen = [name for name in ["matrix"] * spans_x + ["algorithm"] if name not in fixed]
    known = [plot.color, *chosen]
    chosen += distinguishing(cells, known, [name for name in words if name not in fixed])
    chosen += distinguishing(cells, fixed + chosen, [*columns.matrix, *columns.parameters])
    return [name for name in with_companions(cells, columns, [plot.color], chosen)
            if name not in fixed]


def arrange(results: Results, plot: Plot) -> pd.DataFrame:
    """The columns panel, curve, x, by and along, indexed by cell.

    A cell without an x is left out, unless it can be a level line. Then its x is empty.
    """
    cells = shown_cells(results, plot, plot.axes)
    has_levels = (plot.kind == "curve" and plot.x in results.columns.parameters
                  and is_numeric(cells[plot.x]) and plot.pool is None)
    if not has_levels:
        cells = cells[(cells[plot.axes] != "").all(axis="columns")]
    if plot.pool is not None:
        cells = cells.assign(**{plot.pool: ""})
    fixed, moving = plot.axes, plot.axes
    if plot.x not in results.cells and plot.kind in ("curve", "time", "scatter"):
        joining = joining_columns(results, cells, plot)
        along = pd.Series("", index=cells.index)
        for column in joining.unique():
            along = along.where(joining != column, cells[column])
        cells, fixed, moving = cells.assign(**{ALONG: along}), [ALONG], list(joining.unique())
    elif plot.kind == "heatmap":
        moving = moving + [name for axis in plot.axes for name in columns_behind(results, axis)]
    panel = panel_columns(results, cells, plot, moving)
    in_curve = curve_columns(results, cells, plot, [*fixed, plot.color, *panel])
    return pd.DataFrame({
        "panel": labels(cells, panel[0], panel[1:], plot.labels),
        "curve": labels(cells, plot.color, in_curve, plot.labels),
        "x": cells[plot.x],
        "by": cells[plot.axes[-1]],
        "along": cells[fixed[0]],
    })
