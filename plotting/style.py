"""What every figure shares: type, labels, and one look for each method."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex, to_rgb

from plotting.layout import Plot, is_matrix_column, is_numeric, parameter_columns
from plotting.results import Results

RC = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "grid.alpha": 0.25,
    "grid.linewidth": 0.5,
    "pdf.fonttype": 42,
    "svg.hashsalt": "sketchlab",
    "text.usetex": False,
}
# The palette of Okabe and Ito, then colours of Paul Tol; both are made for colour blindness.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777",
          "#332288", "#882255", "#999933", "#117733", "#AA4499", "#661100"]
MARKERS = ["o", "s", "^", "D", "v", "P", "<", "X", ">", "h"]
AXIS_LABELS = {
    "k": "target rank $k$",
    "p": "oversampling $p$",
    "q": "power steps $q$",
    "samples": "samples $c$",
    "iterations": "iterations $T$",
    "width": "width $w$",
    "depth": "depth $t$",
    "rows": "rows $m$",
    "cols": "columns $n$",
    "seconds": "time in seconds",
    "passes": "passes over $A$",
    "matvecs": "products with $A$ or $A^*$",
    "matrix_condition": r"condition number $\kappa$",
    "matrix_sample_ratio": r"samples $/\ (\mathrm{sparsity}^2 \log d)$",
    "spectral_error": r"spectral error $\Vert E \Vert$",
    "frobenius_error": r"Frobenius error $\Vert E \Vert_F$",
    "spectral_ratio": r"$\Vert E \Vert \,/\, \sigma_{k+1}$",
    "frobenius_ratio": r"$\Vert E \Vert_F \,/\, \Vert A - A_k \Vert_F$",
    "frobenius_scaled": r"$\Vert E \Vert_F \,/\, (\Vert A \Vert_F \Vert B \Vert_F)$",
    "spectral_scaled": r"$\Vert E \Vert \,/\, (\Vert A \Vert_F \Vert B \Vert_F)$",
    "frobenius_relative": r"$\Vert E \Vert_F \,/\, \Vert AB \Vert_F$",
    "spectral_relative": r"$\Vert E \Vert \,/\, \Vert AB \Vert$",
    "sampling_error": r"$\Vert A - \tilde A \Vert_F$",
    "residual_ratio": r"$\Vert Xb - y \Vert \,/\, \Vert Xb_* - y \Vert$",
    "solution_error": r"$\Vert b - b_* \Vert$",
    "solution_relative": r"$\Vert b - b_* \Vert \,/\, \Vert b_* \Vert$",
    "max_distortion": r"largest distortion $\varepsilon$",
    "score_error": r"$\max_i\ |\tilde\ell_i / \ell_i - 1|$",
    "eigenvalue_error": r"$1 - x^* A x \,/\, \lambda_1$",
    "angle_sine": r"$\sin \angle (x, v_1)$",
    "planted_sine": r"$\sin \angle (x, \mathrm{spike})$",
    "max_error": r"$\max_i\ |\hat x_i - x_i| \,/\, \Vert x \Vert$",
    "trace_relative": r"$|\mathrm{estimate} \,/\, \mathrm{tr}\,A - 1|$",
    "trace_error": r"trace error $|\mathrm{tr}\,E|$",
}
STATISTICS = {"mean": "Mean", "rms": "Root mean square", "median": "Median"}


def note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)


def axis_label(column: str) -> str:
    return AXIS_LABELS.get(column, column.removeprefix("matrix_").replace("_", " "))


def literal(text: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


@dataclass(frozen=True)
class Look:
    color: str
    marker: str

    @property
    def keywords(self) -> dict[str, Any]:
        return {"color": self.color, "marker": self.marker}


def look(hue: int, shade: int = 0, shades: int = 1) -> Look:
    """Further shades of a hue are lighter, and each has another marker."""
    color = np.array(to_rgb(COLORS[hue % len(COLORS)]))
    color += (1 - color) * 0.55 * shade / max(shades - 1, 1.4)
    return Look(to_hex(color), MARKERS[(hue + shade) % len(MARKERS)])


def method_hues(cells: pd.DataFrame) -> pd.Series:
    """By cell. A method is an algorithm with its choices, such as the sketch, at any numbers."""
    choices = [column for column in parameter_columns(cells) if not is_numeric(cells[column])]
    return cells.groupby(["algorithm", *choices], sort=False).ngroup()


def curve_looks(results: Results, plot: Plot, points: pd.DataFrame) -> dict[str, Look]:
    """A method has one hue in all figures of a run, unless a plot colours by something else.

    In a run with a single method the hues are free to tell its settings apart.
    """
    cells, curves = results.cells, points["curve"].to_numpy()
    methods = method_hues(cells)
    hues = methods[points.index].groupby(curves, sort=False)
    if len(plot.metrics) > 1:
        hues = pd.Series(pd.factorize(points["metric"])[0]).groupby(curves, sort=False)
    elif plot.color == "algorithm" and methods.nunique() == 1:
        hues = pd.Series(pd.factorize(curves)[0]).groupby(curves, sort=False)
    elif (is_numeric(cells[plot.color]) and plot.color != "algorithm"
          or is_matrix_column(plot.color) or (hues.nunique() > 1).any()):
        order = cells.groupby(plot.color, sort=False).ngroup()
        hues = order[points.index].groupby(curves, sort=False)
    first = hues.first()
    alike = first.groupby(first)
    return {curve: look(hue, shade, shades) for curve, hue, shade, shades
            in zip(first.index, first, alike.cumcount(), alike.transform("size"))}
