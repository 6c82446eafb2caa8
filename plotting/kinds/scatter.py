"""One metric against another, with a point for each trial."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..columns import is_numeric
from ..grid import Legend, caption_of, panel_figures, side_by_side
from ..layout import arrange
from ..lines import asked_lines, draw_lines, levels
from ..plot import Plot
from ..points import with_metric_names
from ..results import Results
from ..scales import is_logarithmic, scale_x, scale_y
from ..theory import mark_nonpositive


def trial_values(results: Results, metric: str, name: str) -> pd.DataFrame:
    """The columns cell, seed and that name; for a series also the index."""
    if not results.is_series(metric):
        return results.values(metric).rename(columns={"value": name})
    rows = results.series[results.series["metric"] == metric]
    return rows[["cell", "seed", "index", "value"]].dropna().rename(columns={"value": name})


def trial_points(results: Results, plot: Plot) -> pd.DataFrame:
    places = arrange(results, plot)
    parts = []
    for metric in plot.metrics:
        values = trial_values(results, metric, "y")
        if plot.x == "index":
            values = values.assign(x=values.get("index")).dropna()
        elif plot.x not in results.cells:
            values = values.merge(trial_values(results, plot.x, "x"))
        values["trials"] = values.groupby("cell")["seed"].transform("nunique")
        own = places.drop(columns="x") if "x" in values else places
        part = own.assign(order=range(len(own))).join(values.set_index("cell"), how="inner")
        parts.append(part.sort_values("order", kind="stable").assign(metric=metric))
    return with_metric_names(plot, parts)


def scatter_figures(results: Results, plot: Plot) -> list[Figure]:
    def draw_panel(axes: Axes, points: pd.DataFrame, legend: Legend) -> None:
        numeric = points["x"].dtype.kind != "O" or is_numeric(points["x"])
        if numeric:
            points = points.assign(x=points["x"].map(float))
        else:
            places = points.drop_duplicates(["x", "curve"])
            spots = dict(zip(zip(places["x"], places["curve"]),
                             side_by_side(axes, plot, places)[0]))
            points = points.assign(x=[spots[key] for key in zip(points["x"], points["curve"])])
        for name, dots in points.groupby("curve", sort=False):
            look = legend.curves[name]
            axes.scatter(dots["x"], dots["y"], s=12 if len(points) < 500 else 5, linewidths=0,
                         alpha=0.6, color=look.color, marker=look.marker,
                         rasterized=len(points) > 2000)
        x = points["x"]
        diagonal = [x.min(), x.max()] * ({"label": "diagonal"} in asked_lines(plot))
        scale_y(axes, plot.y_scale, points["y"], [*points["y"], *levels(plot), *diagonal])
        mark_nonpositive(axes, points, legend)
        if numeric:
            is_wide = is_logarithmic(plot.x_scale, x, x.min(), x.max())
            scale_x(axes, "log" if is_wide else "linear", x)
        draw_lines(axes, plot, points, legend)

    return panel_figures(results, plot, trial_points(results, plot), draw_panel,
                         lambda page: caption_of(plot, page, "A point for each"))
