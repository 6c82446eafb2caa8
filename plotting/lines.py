"""The reference lines that a plot asks for."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .grid import Legend
from .plot import Plot
from .style import line_style, literal


def asked_lines(plot: Plot) -> list[dict[str, Any]]:
    given = plot.lines if isinstance(plot.lines, (list, tuple)) else [plot.lines]
    return [{"label": "diagonal"} if line == "diagonal" else line for line in given]


def levels(plot: Plot) -> list[float]:
    """The heights that a panel must show."""
    return [float(line["y"]) for line in asked_lines(plot) if "y" in line and "slope" not in line]


def draw_lines(axes: Axes, plot: Plot, points: pd.DataFrame, legend: Legend) -> None:
    """After the scales are set. A slope is that on the axes as they are, in powers of ten where
    one is logarithmic. Without a point of its own the line goes through the first that is drawn.
    """
    if not asked_lines(plot):
        return
    to_x, to_y = axes.xaxis.get_transform(), axes.yaxis.get_transform()
    x_limits, y_limits = axes.get_xlim(), axes.get_ylim()
    left, right = to_x.transform(np.array(x_limits))
    xs = to_x.inverted().transform(np.linspace(left, right, 200))
    shown = points[points["x"].between(*x_limits) & points["y"].between(*y_limits)]
    first = shown.sort_values("x", kind="stable").head(1)
    for number, line in enumerate(asked_lines(plot)):
        style = {"color": "0.25", "linewidth": 0.9, "linestyle": line_style(number + 1)}
        numbers = {key: float(line[key]) for key in ("slope", "x", "y") if key in line}
        if "slope" in numbers:
            x, y = (np.array([numbers[key]]) if key in numbers else first[key].to_numpy()
                    for key in "xy")
            heights = to_y.transform(y) + numbers["slope"] * (
                to_x.transform(xs) - to_x.transform(x)) if len(x) else xs * np.nan
            axes.plot(xs, to_y.inverted().transform(heights), **style)
        elif numbers:
            [(key, value)] = numbers.items()
            (axes.axvline if key == "x" else axes.axhline)(value, **style)
        else:
            axes.plot(xs, xs, **style)
        key = next(iter(numbers), "")
        legend.add(literal(str(line.get("label") or f"{key} = {line[key]}")), **style)
    axes.set(xlim=x_limits, ylim=y_limits)
