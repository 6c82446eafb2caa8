"""How a metric is spread over the seeds: a box for each cell, and every trial in its tails."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..grid import Legend, caption_of, panel_figures, side_by_side
from .scatter import trial_values
from ..lines import draw_lines
from ..plot import Plot
from ..points import points_of
from ..results import Results
from ..theory import draw_theory

LEAD = "Median, quartiles, 5% to 95% quantiles and the values beyond them,"


def distribution_figures(results: Results, plot: Plot) -> list[Figure]:
    trials = trial_values(results, plot.metrics[0], "value")
    trials = trials.assign(index=trials.get("index", 0)).groupby(["cell", "index"])["value"]

    def draw_panel(axes: Axes, points: pd.DataFrame, legend: Legend) -> None:
        x, room = side_by_side(axes, plot, points)
        points = points.assign(x=x)
        data = []
        for cell, point in points.iterrows():
            values = trials.get_group((cell, point["index"]))
            look = legend.curves[point["curve"]]
            lower, upper = values.quantile([0.25, 0.75])
            axes.vlines(point["x"], point["q05"], point["q95"], color=look.color, linewidth=1)
            axes.bar(point["x"], upper - lower, 0.75 * min(room, 0.4), lower, color=look.color,
                     alpha=0.45, linewidth=0)
            axes.plot(point["x"], point["median"], markersize=3.5, zorder=3, **look.keywords)
            tails = values[(values < point["q05"]) | (values > point["q95"])]
            axes.plot([point["x"]] * len(tails), tails, ".", color=look.color, markersize=2.5,
                      markeredgewidth=0, rasterized=len(tails) > 500)
            data += [values.min(), values.max(), point["median"]]
        draw_theory(axes, results, plot, points, legend, data, room)
        draw_lines(axes, plot, points, legend)

    points = points_of(results, plot)
    points = points[points.index.isin([cell for cell, _ in trials.groups])]
    return panel_figures(results, plot, points, draw_panel,
                         lambda page: caption_of(plot, page, LEAD))
