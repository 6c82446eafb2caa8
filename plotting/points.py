"""The points of a plot. Each is one cell, or one index of its series, unless some are pooled."""

import pandas as pd

from .layout import arrange, runs_over_index
from .plot import Plot
from .results import Results


def statistics_by_index(results: Results, metric: str) -> pd.DataFrame:
    """A cell with only a number, such as a direct method's error beside histories, has index 0."""
    series = results.series_statistics(metric)
    numbers = results.statistics(results.declared.metric(metric).history_of or metric)
    numbers = numbers[~numbers.index.isin(series.index)].dropna(subset=["mean"])
    return pd.concat([series, numbers.assign(index=0)])


def with_measured_x(results: Results, plot: Plot, points: pd.DataFrame) -> pd.DataFrame:
    """Time is always a median, since a few slow trials say more of the machine than of a method."""
    typical = "mean" if plot.statistics[0] in ("mean", "rms") and plot.x != "seconds" else "median"
    if not runs_over_index(results, plot.x):
        return points.assign(x=results.statistics(plot.x)[typical].reindex(points.index))
    places = points["index"].where(points["index"] > 0)
    if plot.x != "index":
        known = results.series_statistics(plot.x).set_index("index", append=True)[typical]
        places = known.reindex(pd.MultiIndex.from_arrays([points.index, points["index"]]))
    return points.assign(x=places.to_numpy(), along=points["index"])


def pooled(points: pd.DataFrame) -> pd.DataFrame:
    """One point for the cells that share a place: the mean and spread of their values.

    Its `trials` counts those cells, and its index is the first of them.
    """
    places = points.reset_index(drop=True).groupby(["panel", "curve", "along"], sort=False)
    values = places["y"]
    combined = {"y": values.transform("mean"), "trials": values.transform("size"),
                "q05": values.transform("quantile", 0.05), "min": values.transform("min"),
                "q95": values.transform("quantile", 0.95), "max": values.transform("max"),
                "optimum": places["optimum"].transform("mean")}
    if points["x"].dtype.kind != "O":
        combined["x"] = places["x"].transform("mean")
    points = points.assign(**{name: column.to_numpy() for name, column in combined.items()})
    return points[(places.cumcount() == 0).to_numpy()]


def with_metric_names(plot: Plot, parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Each metric has its own curves. `family` keeps their names without it."""
    points = pd.concat(parts)
    names = points["metric"].map(lambda name: plot.labels.get(name, name))
    if points["curve"].nunique() > 1:
        names = points["curve"] + ", " + names
    return points.assign(family=points["curve"],
                         curve=names if len(plot.metrics) > 1 else points["curve"])


def points_of(results: Results, plot: Plot) -> pd.DataFrame:
    """The places with the statistics, `y` and `optimum`, indexed by cell."""
    places = arrange(results, plot)
    has_index = any(runs_over_index(results, axis) for axis in plot.axes)
    parts = []
    for metric in plot.metrics:
        statistics = (statistics_by_index(results, metric) if has_index
                      else results.statistics(metric).assign(index=0))
        part = places.assign(order=range(len(places))).join(statistics, how="inner")
        part = part.sort_values(["order", "index"])
        best = results.statistics(results.declared.metric(metric).optimum.get("metric", ""))
        part = part.assign(metric=metric, y=part[plot.statistics[0]],
                           optimum=best["mean"].reindex(part.index)).dropna(subset=["y"])
        if plot.x not in results.cells and plot.kind in ("curve", "time"):
            part = with_measured_x(results, plot, part)
        elif has_index:
            part = part[part["index"] > 0]
            part = part.assign(**{key: part["index"].map("{:.0f}".format)
                                  for key, axis in zip(["x", "by"], plot.axes) if axis == "index"})
        parts.append(part if plot.pool is None or part.empty else pooled(part))
    return with_metric_names(plot, parts)
