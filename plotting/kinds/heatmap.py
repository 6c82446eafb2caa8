"""A metric over two parameters, such as k and p, with a panel for each matrix and variant."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from ..columns import is_numeric
from ..grid import (absences, axis_label, caption_of, finish, paged, panel_grid, set_title,
                    with_remarks, y_label)
from ..plot import Plot
from ..points import points_of
from ..results import Results
from ..scales import is_logarithmic, label_logarithmic
from ..style import literal

MOST_TICKS = 10
MOST_PRINTED = (10, 7)  # rows and columns that still hold their numbers


def in_order(fields: pd.Series) -> list[str]:
    values = list(fields.unique())
    return sorted(values, key=float) if is_numeric(fields) else values


def draw_map(axes: Axes, results: Results, plot: Plot, points: pd.DataFrame,
             colors: ScalarMappable) -> None:
    grid = points.pivot(index="by", columns="x", values="y")
    grid = grid.loc[in_order(points["by"]), in_order(points["x"])]
    rows, columns = grid.shape
    is_measured = any(axis not in results.cells for axis in plot.axes)
    if (is_measured and is_numeric(points["x"]) and is_numeric(points["by"])
            and 2 * len(points) < rows * columns):
        # Derived axes need not form a grid. Each cell is then a square at its own place.
        axes.scatter(points["x"].map(float), points["by"].map(float), c=points["y"], marker="s",
                     s=min(90, 6000 / len(points)), linewidths=0, norm=colors.norm,
                     cmap=colors.cmap)
        return
    axes.grid(False)
    axes.pcolormesh(np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5, grid.to_numpy(),
                    norm=colors.norm, cmap=colors.cmap)
    for axis, names in ((axes.xaxis, grid.columns), (axes.yaxis, grid.index)):
        step = math.ceil(len(names) / MOST_TICKS)
        axis.set_ticks(range(0, len(names), step), [
            literal(plot.labels.get(name, name)) for name in names[::step]])
    if rows > MOST_PRINTED[0] or columns > MOST_PRINTED[1]:
        return
    for (row, column), value in np.ndenumerate(grid.to_numpy()):
        if not np.isnan(value):
            dark = sum(colors.to_rgba(value)[:3]) < 1.45
            axes.text(column, row, f"{value:#.3g}" if 0.01 <= abs(value) < 100 else
                      f"{value:.1e}" if value else "0",
                      ha="center", va="center", fontsize=6.5, color="white" if dark else "black")


def heatmap_figures(results: Results, plot: Plot) -> list[Figure]:
    free = "algorithm" not in plot.axes
    plot = replace(plot, color=plot.color if free else "task", band="none")
    points = points_of(results, plot)
    if points["curve"].nunique() > 1:
        points["panel"] = (points["panel"] + ": " + points["curve"]).str.removeprefix(": ")
    figures = []
    for page in paged(plot, points.assign(curve="")):
        low, high = points["y"].min(), points["y"].max()
        logarithmic = low > 0 and is_logarithmic(plot.y_scale, points["y"], low, high)
        colors = ScalarMappable((LogNorm if logarithmic else Normalize)(low, high), "viridis")
        panels = page.groupby("panel", sort=False)
        figure, grid = panel_grid(len(panels))
        bar = figure.colorbar(colors, ax=grid, aspect=30,
                              label=y_label(results, replace(plot, y_label=None)),
                              shrink=min(1, 4.5 / figure.get_figheight()))
        if logarithmic:
            label_logarithmic(bar.ax.yaxis, low, high)
        for axes, (title, panel) in zip(grid, panels):
            draw_map(axes, results, plot, panel, colors)
            set_title(axes, title, 2.3)
            axes.set(xlabel=axis_label(results, plot, plot.x_label, [plot.x]),
                     ylabel=axis_label(results, plot, plot.y_label, [str(plot.by)]))
        caption = with_remarks(plot, caption_of(plot, page), absences(results, plot, points))
        figures.append(finish(figure, [], caption, plot.title))
    return figures
