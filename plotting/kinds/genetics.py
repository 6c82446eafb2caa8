"""The figures of a labelled genotype matrix, from its reference."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from ..results import Results
from ..style import literal, look, new_figure


def components_figure(facts: pd.DataFrame, populations: list[str], title: str) -> Figure:
    pairs = [pair for pair in [(1, 2), (1, 3)] if f"component_{pair[1]}" in facts]
    figure = new_figure(4.2 * len(pairs), 3.8)
    figure.set_label("Each person's principal components, coloured by population.")
    for position, pair in enumerate(pairs, start=1):
        axes = figure.add_subplot(1, len(pairs), position)
        for number, name in enumerate(populations):
            people = facts[facts["population"] == number]
            axes.scatter(*(people[f"component_{j}"] for j in pair), s=9, alpha=0.8, linewidths=0,
                         label=literal(name), rasterized=len(people) > 5000,
                         color=look(number).color, marker=look(number).marker)
        axes.set(xlabel=f"component {pair[0]}", ylabel=f"component {pair[1]}")
    figure.suptitle(literal(title), fontsize=10)
    figure.legend(handles=figure.axes[0].collections, loc="upper center", bbox_to_anchor=(0.5, 0),
                  ncol=6, frameon=False, markerscale=2)
    return figure


def leverage_figure(facts: pd.DataFrame, title: str) -> Figure:
    scores = facts["leverage"].dropna()
    chromosome = np.searchsorted(facts["chromosome_start"].dropna(), scores.index, side="right")
    figure = new_figure(8.4, 2.8)
    figure.set_label("The leverage score of each SNP, along the genome.")
    axes = figure.add_subplot()
    for parity, color in enumerate(["#56B4E9", "#0072B2"]):
        part = scores[chromosome % 2 == parity]
        axes.plot(part.index + 1, part, ".", color=color, markersize=2, rasterized=True)
    axes.axhline(scores.mean(), color="black", linewidth=1)
    axes.set(xlabel="SNP, shaded by chromosome; the line is the mean", xlim=(0, len(scores) + 1),
             ylabel=f"leverage at rank {facts['leverage_rank'][0]:.0f}")
    axes.set_title(literal(title), fontsize=10)
    return figure


def genetic_figures(results: Results, matrix: dict[str, Any]) -> dict[str, Figure]:
    """By their names. None, unless the reference holds populations and components."""
    facts = results.facts(matrix) if matrix.get("populations") else pd.DataFrame()
    if not {"population", "leverage", "component_2"} <= set(facts):
        return {}
    return {"components": components_figure(facts, matrix["populations"], matrix["label"]),
            "leverage": leverage_figure(facts, matrix["label"])}
