"""Chooses the figures of a run, lays out their panels and writes them."""

import math
import sys
from pathlib import Path

import matplotlib
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from plotting.genetics import genetic_figures
from plotting.layout import Plot, arrange, default_x, pooled
from plotting.panel import Styles, draw_panel, literal
from plotting.results import Results

PANELS_PER_FIGURE = 12
MOST_PANELS = 60
MOST_CURVES = 40
AXIS_LABELS = {
    "k": "target rank $k$",
    "p": "oversampling $p$",
    "q": "power steps $q$",
    "samples": "samples $c$",
    "seconds": "time in seconds",
    "passes": "passes over $A$",
    "matrix_sample_ratio": r"samples $/\ (\mathrm{sparsity}^2 \log d)$",
    "frobenius_scaled": r"$\Vert E \Vert_F \,/\, (\Vert A \Vert_F \Vert B \Vert_F)$",
    "frobenius_relative": r"$\Vert E \Vert_F \,/\, \Vert AB \Vert_F$",
    "residual_ratio": "residual / least residual",
    "solution_relative": r"$\Vert b - b_* \Vert \,/\, \Vert b_* \Vert$",
    "eigenvalue_error": r"$1 - x^* A x \,/\, \lambda_1$",
    "spectral_error": r"spectral error $\Vert E \Vert$",
    "frobenius_error": r"Frobenius error $\Vert E \Vert_F$",
    "spectral_ratio": r"$\Vert E \Vert \,/\, \sigma_{k+1}$",
    "frobenius_ratio": r"$\Vert E \Vert_F \,/\, \Vert A - A_k \Vert_F$",
}
STATISTICS = {"mean": "Mean", "rms": "Root mean square", "median": "Median"}
STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.alpha": 0.25,
    "grid.linewidth": 0.5,
    "pdf.fonttype": 42,
}


def axis_label(column: str) -> str:
    return AXIS_LABELS.get(column, column.removeprefix("matrix_").replace("_", " "))


def chosen_plots(results: Results) -> list[Plot]:
    if "plots" in results.config:
        return [Plot(**plot) for plot in results.config["plots"]]
    measured = list(results.summary.query("trials > 0")["metric"].unique())
    metrics = [name for name in measured if name in ("spectral_error", "frobenius_error")]
    return [Plot(default_x(results.cells), metric) for metric in metrics or measured[:2]]


def legend_entries(styles: Styles, metric: str) -> list[Line2D]:
    entries = [Line2D([], [], label=literal(name), markersize=3.5, **styles.curve(name))
               for name in styles.curves]
    if styles.has_optimum:
        optimum = r"\sigma_{k+1}" if metric.startswith("spectral") else r"\Vert A - A_k \Vert_F"
        entries.append(Line2D([], [], color="black", label=f"best at rank $k$: ${optimum}$"))
    entries += [Line2D([], [], color="0.3", linewidth=1, dashes=styles.dashes(name),
                       label=literal(name)) for name in styles.bounds]
    if styles.has_failure:
        entries.append(Line2D([], [], color="red", marker="x", linewidth=0, label="verdict: fail"))
    return entries


def make_figure(results: Results, plot: Plot, points: pd.DataFrame, curves: list[str]) -> Figure:
    panels = points.groupby("panel", sort=False)
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(3.7 * columns, 2.9 * rows + 0.4), layout="constrained")
    styles = Styles(curves)
    for position, (title, panel) in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, position)
        draw_panel(axes, results, plot, panel, styles)
        sizes = results.cells.loc[panel.index, ["rows", "cols"]].drop_duplicates()
        size = " ({} × {})".format(*sizes.iloc[0]) if len(sizes) == 1 else ""
        axes.set_title(literal(title) + size, fontsize=10)
        axes.set_xlabel(axis_label(plot.x))
        if (position - 1) % columns == 0:
            axes.set_ylabel(", ".join(map(axis_label, plot.metrics)))
    fewest, most = int(points["trials"].min()), int(points["trials"].max())
    seeds = f"{fewest}" if fewest == most else f"{fewest} to {most}"
    caption = (f"{STATISTICS[plot.statistic]} and 5% to 95% quantiles of {seeds} trials."
               if most > 1 else "One trial.")
    if plot.pool is not None:
        caption = f"Mean and 5% to 95% quantiles over {seeds} values of {plot.pool}."
    if styles.bounds:
        caption += " Bounds match their curve's colour."
    figure.legend(handles=legend_entries(styles, plot.metrics[0]), loc="upper center",
                  frameon=False,
                  bbox_to_anchor=(0.5, 0), ncol=min(columns + 1, 3), handlelength=3,
                  title=caption)
    return figure


def points_of(results: Results, plot: Plot) -> pd.DataFrame:
    """Indexed by cell, with a curve for each metric."""
    places = arrange(results.cells, plot)
    parts = []
    for metric in plot.metrics:
        part = places.join(results.statistics(metric), how="inner")
        part = part.loc[[cell for cell in results.cells.index if cell in part.index]]
        part = part.assign(metric=metric, y=part[plot.statistic])
        if len(plot.metrics) > 1:
            several = part["curve"].nunique() > 1
            part["curve"] = (part["curve"] + ", " if several else "") + metric
        parts.append(part if plot.pool is None or part.empty else pooled(part))
    return pd.concat(parts)


def pages(results: Results, plot: Plot) -> list[Figure]:
    points = points_of(results, plot)
    for column, limit in (("panel", MOST_PANELS), ("curve", MOST_CURVES)):
        names = points[column].unique()
        if len(names) > limit:
            print(f"note: drawing the first {limit} of {len(names)} {column}s of {plot.y}",
                  file=sys.stderr)
            points = points[points[column].isin(names[:limit])]
    if points.empty:
        print(f"note: no cell has both {plot.x} and {plot.y} to draw", file=sys.stderr)
    page_of = pd.factorize(points["panel"])[0] // PANELS_PER_FIGURE
    curves = list(points["curve"].unique())
    return [make_figure(results, plot, page, curves) for _, page in points.groupby(page_of)]


def write_figures(results: Results, folder: Path) -> list[Path]:
    """Writes each figure as PNG and PDF, and returns the paths of the PNG files."""
    folder.mkdir(exist_ok=True)
    written: list[Path] = []

    def save(figure: Figure, stem: str) -> None:
        path = folder / f"{stem}.png"
        if path in written:
            path = folder / f"{stem}_{len(written) + 1}.png"
        figure.savefig(path, dpi=150, bbox_inches="tight")
        figure.savefig(path.with_suffix(".pdf"), bbox_inches="tight",
                       metadata={"CreationDate": None})
        written.append(path)

    with matplotlib.rc_context(STYLE):
        for plot in chosen_plots(results):
            for figure in pages(results, plot):
                save(figure, f"{plot.metrics[0]}_vs_{plot.x}")
        for matrix in results.matrices[:PANELS_PER_FIGURE]:
            for name, figure in genetic_figures(results.folder, matrix).items():
                save(figure, name)
    return written
