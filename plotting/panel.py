"""One panel: curves with quantile bands, the optimal error, and the bounds."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.colors import to_hex

from plotting.layout import Plot
from plotting.results import Results

# The palette of Okabe and Ito, which stays distinct under colour blindness.
COLORS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7F7F7F"]
MANY_COLORS = [to_hex(colormaps["tab20"](i)) for i in [*range(0, 20, 2), *range(1, 20, 2)]]
MARKERS = ["o", "s", "^", "D", "v", "P", "<"]
DASHES = [(5, 2), (1, 1.5), (6, 1.5, 1, 1.5), (2.5, 2.5), (9, 2), (4, 1, 1, 1, 1, 1)]
OPTIMAL_METRIC = {"spectral_error": "sigma_k1", "frobenius_error": "tail_frobenius"}


def literal(text: str) -> str:
    """Matplotlib reads $...$ as mathematics, and hides a label that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


@dataclass
class Styles:
    """Keeps each curve and each bound looking the same in all panels."""

    curves: list[str]
    bounds: list[str] = field(default_factory=list)
    has_optimum: bool = False
    has_failure: bool = False

    def curve(self, name: str) -> dict[str, str]:
        index = self.curves.index(name)
        colors = COLORS if len(self.curves) <= len(COLORS) else MANY_COLORS
        return {"color": colors[index % len(colors)], "marker": MARKERS[index % len(MARKERS)]}

    def dashes(self, bound: str) -> tuple[float, ...]:
        if bound not in self.bounds:
            self.bounds.append(bound)
        return DASHES[self.bounds.index(bound) % len(DASHES)]


def bounds_to_draw(verdicts: pd.DataFrame, claims: set[str], plot: Plot) -> list[pd.DataFrame]:
    """Those that the plot names.

    Otherwise the user's claims, and of each kind the theorem that covers most points most tightly.
    """
    verdicts = verdicts[verdicts["bound"] > 0]
    if plot.bounds is not None:
        named = verdicts[verdicts["guarantee"].isin(np.atleast_1d(plot.bounds))]
        return [rows for _, rows in named.groupby("guarantee", sort=False)]
    fixed = verdicts[(verdicts["bound_metric"] == "") | (verdicts["kind"] == "identity")]
    drawn = []
    best: dict[str, tuple[tuple[int, float], pd.DataFrame]] = {}
    for name, rows in fixed.groupby("guarantee", sort=False):
        kind = rows["kind"].iloc[0]
        rank = (-len(rows), round(float(np.log(rows["bound"]).mean()), 9))
        if name in claims:
            drawn.append(rows)
        elif kind != "always" and (kind not in best or rank < best[kind][0]):
            best[kind] = (rank, rows)
    return drawn + [rows for _, rows in best.values()]


def bound_label(rows: pd.DataFrame) -> str:
    deltas = rows["tail_delta"].dropna().unique()
    detail = f"tail, δ = {deltas[0]:.2g}" if len(deltas) == 1 else rows["kind"].iloc[0]
    if (rows["statistic"] == "rms").any():
        detail = "root mean square"
    return f"{rows['guarantee'].iloc[0]} ({detail})"


def draw_curve(axes: Axes, points: pd.DataFrame, style: dict[str, str], joined: bool,
               curves: int) -> None:
    if joined and len(points) > 1:
        axes.fill_between(points["x"], points["q05"], points["q95"], color=style["color"],
                          alpha=min(0.2, 0.6 / curves), linewidth=0)
    else:
        axes.vlines(points["x"], points["q05"], points["q95"], color=style["color"], alpha=0.5)
    axes.plot(points["x"], points["y"], linewidth=1.4 if joined else 0, markersize=3.5,
              zorder=3, **style)


def draw_optimum(axes: Axes, results: Results, metric: str, points: pd.DataFrame) -> bool:
    if metric in ("spectral_ratio", "frobenius_ratio"):
        axes.axhline(1, color="black", linewidth=1.2)
        return True
    if metric not in OPTIMAL_METRIC:
        return False
    optimum = points[["x"]].join(results.statistics(OPTIMAL_METRIC[metric])["mean"], how="inner")
    optimum = optimum[optimum["mean"] > 0].drop_duplicates().sort_values("x")
    # Where k differs among the curves, an x has several optima and no line joins them.
    is_line = optimum["x"].is_unique and len(optimum) > 1
    axes.plot(optimum["x"], optimum["mean"], color="black", zorder=4,
              linewidth=1.1 if is_line else 0, marker="" if is_line else "_", markersize=14)
    return not optimum.empty


def set_scales(axes: Axes, points: pd.DataFrame, numeric: bool) -> None:
    low, high = axes.dataLim.intervaly
    if (points["y"] > 0).all() and high > 5 * low:
        axes.set_yscale("log", nonpositive="clip")
        if high < 200 * low:  # powers of ten alone would leave one or two labels
            axes.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
            axes.yaxis.set_major_formatter(ticker.FormatStrFormatter("%g"))
            axes.yaxis.set_minor_formatter(ticker.NullFormatter())
    if not numeric:
        return
    xs = np.sort(points["x"].unique())
    if len(xs) > 2 and xs[0] > 0 and np.diff(xs).max() > 3 * np.diff(xs).min():
        axes.set_xscale("log")
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    if len(xs) <= 8:
        axes.set_xticks(xs, [f"{x:g}" for x in xs])


def draw_panel(axes: Axes, results: Results, plot: Plot, points: pd.DataFrame,
               styles: Styles) -> None:
    """`points` has the columns curve, metric, x, y, q05 and q95, and is indexed by cell."""
    numbers = pd.to_numeric(points["x"], errors="coerce")
    numeric = bool(numbers.notna().all())
    if not numeric:
        codes, names = pd.factorize(points["x"])
        # Curves stand side by side within a category.
        shift = (points["curve"].map(styles.curves.index) + 0.5) / len(styles.curves) - 0.5
        numbers = codes + (0 if points["x"].is_unique else 0.6) * shift
        axes.set_xticks(range(len(names)), [name.replace("$", r"\$") for name in names])
        axes.set_xlim(-0.5, len(names) - 0.5)
    points = points.assign(x=numbers).sort_values("x", kind="stable")
    claims = {str(claim["name"]) for claim in results.config.get("expect", [])}

    for name, curve in points.groupby("curve", sort=False):
        style = styles.curve(name)
        draw_curve(axes, curve, style, numeric, len(styles.curves))
        if plot.pool is not None:  # a bound or a verdict belongs to one cell
            continue
        verdicts = results.verdicts[results.verdicts["metric"] == curve["metric"].iloc[0]]
        verdicts = verdicts.set_index("cell")
        judged = curve[["x", "y"]].join(verdicts, how="inner").sort_values("x", kind="stable")
        for rows in bounds_to_draw(judged, claims, plot):
            is_line = numeric and len(rows) > 1
            dashes = styles.dashes(bound_label(rows))
            if is_line:
                axes.plot(rows["x"], rows["bound"], linewidth=1, dashes=dashes, markersize=3,
                          markerfacecolor="white", markeredgewidth=0.7, **style)
            else:
                half = 0.02 * rows["x"].abs() if numeric else 0.3 / len(styles.curves)
                axes.hlines(rows["bound"], rows["x"] - half, rows["x"] + half,
                            color=style["color"], linewidth=1, linestyles=[(0, dashes)])
        failed = judged[judged["verdict"] == "fail"]
        axes.plot(failed["x"], failed["y"], "x", color="red", markersize=9, zorder=5)
        styles.has_failure |= not failed.empty
    if plot.pool is None and len(plot.metrics) == 1:
        styles.has_optimum |= draw_optimum(axes, results, plot.metrics[0], points)
    set_scales(axes, points, numeric)
