"""Orders the variants on one matrix, and tells real differences from ties.

Cells with equal seeds are paired, so each pair of variants gets Student's interval for the mean of
its differences. These are taken of the logarithms, which tames heavy tails, unless an error is at
rounding level. The level is shared among all pairs (Bonferroni), as the best is chosen afterwards.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import stdtrit

from ..columns import as_list, variant_labels
from .groups import at_equal_budget, at_equal_cost, cells_by_matrix, incomplete_cells
from .tables import Table, number
from ..results import Results
from ..style import note

CONFIDENCE = 0.95
ACCURACY = 2e-6  # of the ratio of two measured errors
MOST_VARIANTS = 2000
HEADER = ["at", "place", "variant", "median", "mean", "95% quantile", "against the first",
          "interval", "worse in", "tied with"]


@dataclass(frozen=True)
class Ranking:
    cells: list[str]  # the best first
    is_ratio: bool  # the effects are geometric means of ratios, or else mean differences
    effect: NDArray[np.float64]  # against the first
    low: NDArray[np.float64]  # NaN for a single seed
    high: NDArray[np.float64]
    worse: NDArray[np.float64]  # the share of seeds
    tied: NDArray[np.bool_]  # for each pair


def rank(errors: pd.DataFrame, rounding: float, sign: int = 1) -> Ranking:
    """`errors` has a row for each cell and a column for each seed. A sign of -1 prefers more."""
    is_ratio = bool((errors > rounding).all(axis=None))
    scores = sign * (np.log(errors) if is_ratio else errors.where(errors.abs() > rounding, 0))
    scores = scores.loc[scores.mean(axis="columns").sort_values(kind="stable").index]
    scores = scores.iloc[:MOST_VARIANTS]
    values = scores.to_numpy()
    count, seeds = values.shape
    means = values.mean(axis=1)
    half = np.full((count, count), np.nan)
    if seeds > 1:
        pairs = max(1, count * (count - 1) // 2)
        factor = stdtrit(seeds - 1, 1 - (1 - CONFIDENCE) / (2 * pairs)) / np.sqrt(seeds)
        half = factor * np.array([(values - row).std(axis=1, ddof=1) for row in values])
    smaller = np.minimum.outer(sign * means, sign * means)
    unresolved = (ACCURACY + rounding / np.exp(smaller) if is_ratio
                  else ACCURACY * np.abs(smaller) + rounding)
    tied = ~(np.abs(np.subtract.outer(means, means)) > half + unresolved)
    effect = sign * (means - means[0])
    ends = [effect, effect - half[0], effect + half[0]]
    with np.errstate(over="ignore"):
        effect, low, high = map(np.exp, ends) if is_ratio else ends
    worse = (values - values[0] > unresolved[0][:, np.newaxis]).mean(axis=1)
    return Ranking(list(scores.index), is_ratio, effect, low, high, worse, tied)


def places_text(places: NDArray[np.intp]) -> str:
    """"1, 3 to 6", counting from 1."""
    runs = np.split(places + 1, np.flatnonzero(np.diff(places) > 1) + 1)
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(map(str, run))
                     for run in runs)


def comparison_texts(ranking: Ranking, place: int) -> list[str]:
    """Against the first, the interval, the seeds in which it is worse, and the ties."""
    low, high = ranking.low[place], ranking.high[place]
    ties = np.flatnonzero(ranking.tied[place])
    ties_text = "one seed cannot tell" if np.isnan(low) else places_text(ties[ties != place])
    if place == 0:
        return ["", "", "", ties_text]
    size = ranking.effect[place]
    effect = number(abs(size)) + (" times" if ranking.is_ratio else " less" if size < 0
                                  else " more")
    if np.isnan(low):
        return [effect, "", "", ties_text]
    return [effect + (" (tie)" if ranking.tied[place, 0] else ""),
            f"{number(low)} to {number(high)}", f"{ranking.worse[place]:.0%}", ties_text]


def ranked_metrics(results: Results) -> list[str]:
    """Those that the config names; or else the task's main errors, and the config's own."""
    named = (results.config.get("ranking") or {}).get("metrics")
    if named is not None:
        return as_list(named)
    measured = [[name for name in family if name in results.measured
                 and not results.is_series(name)] for family in results.manifest.get("errors", [])]
    errors = [names[0] for names in measured if names]
    return [name for place, name in enumerate(errors)
            if place < results.declared.ranked or results.declared.metric(name).is_own]


def ranking_tables(results: Results, metric: str) -> list[Table]:
    errors = results.values(metric).pivot(index="cell", columns="seed", values="value")
    statistics, rounding = results.statistics(metric), results.rounding(metric)
    errors = errors.dropna().drop(list(incomplete_cells(results)), errors="ignore")
    header = [*HEADER, results.declared.size, results.declared.reads]
    costs = [results.statistics(name)["median"] for name in header[-2:]]
    better = results.declared.metric(metric).better
    order = {"higher": ", highest first", "unknown": ", lowest first"}.get(better, "")
    asked = results.config.get("ranking") or {}
    tables = []

    def add_remark(label: str, text: str) -> None:
        table.rows.append([label, "", text] + [""] * (len(header) - 3))

    for matrix, cells in cells_by_matrix(results):
        table = Table(f"{matrix}: {metric}{order}", header, {"place", *header[3:9], *header[10:]})
        groups = (at_equal_cost(results, cells, asked["at"], float(asked.get("within", 0)))
                  if "at" in asked else at_equal_budget(results, cells))
        in_full = variant_labels(cells, results.columns) if "at" in asked else None
        for label, group in groups:
            names = variant_labels(group, results.columns) if in_full is None else in_full
            ranked = group.index[group.index.isin(errors.index)]
            if len(group) == 1 and in_full is not None:
                table.start_group()
                add_remark(label, f"{names[group.index[0]]} (not ranked: none has its cost)")
            if len(group) < 2 or ranked.empty:
                continue
            ranking = rank(errors.loc[ranked], rounding[ranked].max(),
                           -1 if better == "higher" else 1)
            table.start_group()
            for place, cell in enumerate(ranking.cells):
                own = statistics.loc[cell]
                table.rows.append([
                    label if place == 0 else "", str(place + 1), names[cell],
                    *(number(own[name]) for name in ("median", "mean", "q95")),
                    *comparison_texts(ranking, place),
                    *(f"{cost[cell]:.3g}" if cell in cost else "" for cost in costs)])
            if len(ranked) > MOST_VARIANTS:
                text = f"only the best {MOST_VARIANTS} of {len(ranked)} variants are ranked"
                note(f"{table.title}: {text}")
                table.title += f" ({text})"
            for cell in group.index.difference(ranked, sort=False):
                add_remark("", f"{names[cell]} (not ranked: trials lack a value)")
        if table.rows:
            tables.append(table.without_empty_columns())
    return tables
