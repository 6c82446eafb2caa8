"""The figures that a run gets where its config names none, found from the axes that it swept."""

from dataclasses import replace

import pandas as pd

from .columns import selected, swept_columns
from .layout import arrange
from .plot import Plot
from .results import Results

MOST_CURVES = 10
MOST_PANELS = 12
MOST_BOXES = 24
MOST_EXTRAS = 6  # figures of own metrics, and of series
FEWEST_FOR_DISTRIBUTION = 5


def main_axis(cells: pd.DataFrame, axes: list[str]) -> str:
    """The first along which most cells lie, so that a sweep of one method hides no others."""
    for axis in axes:
        if (cells.groupby("algorithm")[axis].transform("nunique") > 1).mean() > 0.5:
            return axis
    return "algorithm"


def thinned(results: Results, plot: Plot, axes: list[str]) -> Plot:
    """Limits the plot to evenly spaced values of these axes, until it is easy to read."""
    while True:
        places = arrange(results, plot)
        curves, panels = places["curve"].nunique(), places["panel"].nunique()
        if plot.kind == "heatmap":
            crowded = axes if curves * panels > MOST_PANELS else []
        else:
            boxes = curves * places["x"].nunique() if plot.kind == "distribution" else 0
            crowded = [axis for axis in axes if (
                boxes > MOST_BOXES if axis == plot.x else
                panels > MOST_PANELS if axis in results.columns.matrix
                else curves > MOST_CURVES)]
        shown = selected(results.cells, plot.where)
        values = {axis: sorted(set(shown[axis]) - {""}, key=float) for axis in crowded}
        axis = max(values, key=lambda column: len(values[column]), default=None)
        if axis is None or len(values[axis]) <= 2:
            return plot
        last, kept = len(values[axis]) - 1, max(2, len(values[axis]) * 2 // 3)
        chosen = [values[axis][round(i * last / (kept - 1))] for i in range(kept)]
        plot = replace(plot, where={**plot.where, axis: [*chosen, ""]})


def default_plots(results: Results) -> list[Plot]:
    cells, declared = results.cells, results.declared
    metrics = [name for name in declared.curves if name in results.measured]
    series = list(filter(results.is_series, results.measured))
    numbers = [name for name in results.measured if name not in series]
    own = [name for name in numbers if declared.metric(name).is_own][:MOST_EXTRAS]
    metrics = list(dict.fromkeys((metrics or numbers[:2]) + own))
    axes = swept_columns(cells, results.columns, declared.rank_axes)
    by_index = [thinned(results, Plot("index", name), axes) for name in series[:MOST_EXTRAS]]
    if not metrics:
        return by_index
    x = main_axis(cells, axes)
    others = [axis for axis in axes if axis != x]
    axes = others if x == "algorithm" else [x, *others]
    plots = [thinned(results, Plot(x, metric), others) for metric in metrics]
    if (cells[x] == "").any():
        plots.append(thinned(results, Plot("algorithm", metrics[0]), axes))
    plots = [replace(plot, statistic="rms") if declared.metric(str(plot.y)).by_squares else plot
             for plot in plots] + by_index

    # Over the optimum, the errors of different problems can be set side by side.
    main = next((metric.name for metric in map(declared.metric, results.measured)
                 if metric.is_ratio and metric.multiple_of == metrics[0]), metrics[0])
    statistics = results.statistics(main)
    if ((statistics["trials"] >= FEWEST_FOR_DISTRIBUTION) & (statistics["sd"] > 0)).any():
        plots.append(thinned(results, Plot(x, main, kind="distribution", bounds=[]), axes))
    pair = [x, *others[:1]]
    if x != "algorithm" and others and (pair == declared.rank_axes
                                        or all(cells[pair].nunique() > 3)):
        plots.append(thinned(results, Plot(x, main, kind="heatmap", by=others[0]), others[1:]))
    if len(results.statistics("seconds")) > len(results.matrices):
        plots.append(thinned(results, Plot(x, metrics[0], kind="time"), others))
    if "singular_value" in results.facts(results.matrices[0]):
        plots.append(Plot(kind="spectrum"))
    if (results.folder / "approximations").is_dir():
        plots.append(Plot(kind="image"))
    return plots
