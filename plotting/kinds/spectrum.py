"""The singular values of each matrix, as far as its reference knows them."""

import pandas as pd
from matplotlib.figure import Figure

from ..grid import finish, panel_grid
from ..plot import Plot
from ..results import Results
from ..scales import scale_y
from ..style import literal, look, note

MOST_SPECTRA = 12
ROUNDING = 1e-14


def spectrum_figures(results: Results, plot: Plot) -> list[Figure]:
    matrices = results.matrices
    spectra = {}
    for matrix in matrices[::-(-len(matrices) // MOST_SPECTRA)]:
        values = results.facts(matrix).get("singular_value", pd.Series(dtype=float)).dropna()
        if (values > 0).any():
            spectra[matrix["label"]] = values[values > ROUNDING * values.max()] / values.max()
    if not spectra:
        note("no matrix has singular values above zero in its reference")
        return []
    figure, [axes] = panel_grid(1, 3)
    figure.set_figwidth(5)
    for number, (label, values) in enumerate(spectra.items()):
        axes.plot(values.index + 1, values, linewidth=1.3, markersize=3.5, markevery=0.12,
                  label=literal(plot.labels.get(label, label)), **look(number).keywords)
    entries = list(axes.lines)
    caption = "The singular values above rounding level that the reference holds."
    targets = results.cells.filter(results.declared.rank_axes[:1]).to_numpy().ravel()
    ranks = pd.to_numeric(pd.Series(targets), errors="coerce").dropna()
    if not ranks.empty:
        axes.axvspan(ranks.min(), ranks.max(), facecolor="0.93", edgecolor="0.8", zorder=0)
        caption += " The shading spans the target ranks."
    if len(matrices) > MOST_SPECTRA:
        caption += f" Shown for {len(spectra)} of {len(matrices)} matrices."
    every = pd.concat(spectra.values())
    scale_y(axes, plot.y_scale or "log", every, every)
    axes.set(xscale=plot.x_scale or "log",
             xlabel=literal(str(plot.x_label or "")) or "index $j$",
             ylabel=literal(str(plot.y_label or "")) or r"$\sigma_j \,/\, \sigma_1$")
    return [finish(figure, entries, caption, plot.title)]
