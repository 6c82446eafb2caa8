"""Lays panels out in figures, with one legend and one caption."""

import math
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from plotting.layout import Plot, as_list, selected
from plotting.results import Results
from plotting.style import STATISTICS, Look, curve_looks, literal, note

PANELS_PER_FIGURE = 12
MOST_PANELS = 60
MOST_CURVES = 40
PANEL_WIDTH = 3.4  # inches: a column of a journal


@dataclass
class Legend:
    """Keeps each curve and each bound looking the same in all panels of a figure."""

    curves: dict[str, Look]
    bounds: list[str] = field(default_factory=list)
    extras: dict[str, Artist] = field(default_factory=dict)

    def entries(self, shown: list[str]) -> list[Artist]:
        return [*(Line2D([], [], label=literal(name), markersize=4, **look.keywords)
                  for name, look in self.curves.items() if name in shown), *self.extras.values()]

    def add(self, label: str, **style: object) -> None:
        self.extras.setdefault(label, Line2D([], [], label=label, **style))


def panel_grid(count: int, height: float = 2.6) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(PANEL_WIDTH * columns + 0.3, height * rows + 0.2),
                    layout="constrained")
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def set_title(axes: Axes, text: str) -> None:
    lines = textwrap.wrap(text, 40, max_lines=3, placeholder=" ...")
    axes.set_title("\n".join(map(literal, lines)))


def finish(figure: Figure, entries: list[Artist], caption: str) -> Figure:
    """The legend goes below the panels, and the caption becomes the figure's label."""
    figure.set_label(caption)
    if entries:
        longest = max(len(entry.get_label()) for entry in entries)
        columns = int(figure.get_figwidth() / (0.7 + 0.066 * min(longest, 60)))
        figure.legend(handles=entries, loc="upper center", frameon=False, handlelength=2.6,
                      bbox_to_anchor=(0.5, 0), ncol=max(1, min(columns, 5)), columnspacing=1.4)
    return figure


def caption_of(plot: Plot, points: pd.DataFrame, lead: str | None = None) -> str:
    fewest, most = int(points["trials"].min()), int(points["trials"].max())
    count = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    lead = lead or f"{STATISTICS[plot.statistic]} and 5% to 95% quantiles"
    text = f"{lead} of {count} trials." if most > 1 else "One trial."
    if plot.pool is not None:
        text = f"Mean and 5% to 95% quantiles over {count} values of {plot.pool}."
    limits = [f"{column} = {', '.join(filter(None, as_list(values)))}"
              for column, values in plot.where.items()]
    return text + (f" Shown for {'; '.join(limits)}." if limits else "")


def paged(plot: Plot, points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The points of each figure."""
    for column, limit in (("panel", MOST_PANELS), ("curve", MOST_CURVES)):
        names = points[column].unique()
        if len(names) > limit:
            note(f"drawing the first {limit} of {len(names)} {column}s of {plot.y}")
            points = points[points[column].isin(names[:limit])]
    if points.empty:
        note(f"no cell has both {plot.x} and {plot.y} to draw")
    page_of = pd.factorize(points["panel"])[0] // PANELS_PER_FIGURE
    return (page for _, page in points.groupby(page_of))


def panel_figures(results: Results, plot: Plot, points: pd.DataFrame,
                  draw_panel: Callable[[Axes, pd.DataFrame, Legend], None],
                  labels: tuple[str, str], caption: Callable[[pd.DataFrame], str]) -> list[Figure]:
    cells = selected(results.cells, plot.where)
    absent = list(cells.loc[cells[plot.x] == "", "algorithm"].unique())
    figures = []
    for page in paged(plot, points):
        legend = Legend(curve_looks(results, plot, points))
        panels = page.groupby("panel", sort=False)
        figure, grid = panel_grid(len(panels))
        for axes, (title, panel) in zip(grid, panels):
            draw_panel(axes, panel, legend)
            sizes = results.cells.loc[panel.index, ["rows", "cols"]].drop_duplicates()
            size = " ({}\u00a0×\u00a0{})".format(*sizes.iloc[0]) if len(sizes) == 1 else ""
            set_title(axes, title + size)
            axes.set_xlabel(labels[0])
            if axes.get_subplotspec().is_first_col():
                axes.set_ylabel(labels[1])
        text = caption(page) + (" Bounds match their curve's colour." if legend.bounds else "")
        if absent:
            text += f" Without {plot.x}, and not shown: {', '.join(absent)}."
        figures.append(finish(figure, legend.entries(list(page["curve"])), text))
    return figures


def side_by_side(axes: Axes, points: pd.DataFrame) -> tuple[pd.Series, float]:
    """Positions for x as categories, with the curves beside each other; and the room of each."""
    codes, names = pd.factorize(points["x"])
    alike = points.groupby("x", sort=False)["curve"]
    room = 0.8 / alike.size().max()
    shift = (alike.cumcount() - (alike.transform("size") - 1) / 2) * room
    slanted = len(names) * max(map(len, names)) > 38
    axes.set_xticks(range(len(names)), [name.replace("$", r"\$") for name in names],
                    **({"rotation": 35, "ha": "right"} if slanted else {}))
    axes.set_xlim(-0.5, len(names) - 0.5)
    axes.grid(False, axis="x")
    return codes + shift, room
