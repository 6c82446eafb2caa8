"""An entry under `plots`."""

from dataclasses import dataclass, field, replace
from typing import Any

from .columns import as_list
from .results import Results


class UnknownName(ValueError):
    """The results have no such column or metric."""


@dataclass(frozen=True)
class Plot:
    x: str = "algorithm"
    y: str | list[str] = ""
    color: str = "algorithm"
    facet: str | None = None  # by matrix, unless the matrices lie along an axis
    statistic: str | list[str] = "median"
    bounds: list[str] | str | None = None  # None leaves the choice to the panel
    pool: str | None = None
    kind: str = "curve"
    by: str | None = None
    where: dict[str, Any] = field(default_factory=dict)
    x_scale: str | None = None
    y_scale: str | None = None
    name: str | None = None
    along: str | None = None
    band: str | None = None
    lines: Any = ()
    title: str | None = None
    x_label: str | None = None
    y_label: str | None = None
    labels: dict[str, str] = field(default_factory=dict)
    colors: dict[str, str] = field(default_factory=dict)
    rows: str | list[str] = field(default_factory=list[str])
    columns: str | list[str] = field(default_factory=list[str])

    @property
    def metrics(self) -> list[str]:
        return as_list(self.y) if self.y else []

    @property
    def statistics(self) -> list[str]:
        return as_list(self.statistic)

    @property
    def shows_spread(self) -> bool:
        """Then its heights are no values of the metric, and no bound or optimum applies."""
        return self.statistics[0] in ("sd", "variance", "squared_bias")

    @property
    def axes(self) -> list[str]:
        return [self.x] if self.by is None else [self.x, self.by]

    @property
    def band_ends(self) -> list[str]:
        """The statistics between which the band lies. By default only a typical value has one."""
        is_typical = self.statistics in (["median"], ["mean"], ["rms"])
        band = self.band or ("quantiles" if is_typical else "none")
        return {"quantiles": ["q05", "q95"], "range": ["min", "max"]}.get(band, [])


def read_plot(results: Results, keys: dict[str, Any]) -> Plot:
    """Gives each column its full name."""
    metrics = [*results.summary["metric"].unique(), "seconds"]

    def known(what: str, name: str, choices: list[str]) -> str:
        for spelling in (name, f"matrix_{name}"):
            if spelling in choices:
                return spelling
        raise UnknownName(f"unknown {what} '{name}'; there are {', '.join(choices)}")

    def column(name: Any) -> Any:
        return name and known("column", name, list(results.cells))

    def axis(name: Any) -> Any:
        return name and known("column", name, [*results.cells, *metrics, "index"])

    def texts(given: dict[Any, Any]) -> dict[str, str]:
        words = dict(zip(as_list(list(given)), as_list(list(given.values()))))
        return {f"matrix_{name}": text for name, text in words.items()} | words

    plot = Plot(**keys)
    for metric in plot.metrics:
        known("metric", metric, metrics)
    return replace(
        plot, x=axis(plot.x), by=axis(plot.by), color=column(plot.color), facet=column(plot.facet),
        pool=column(plot.pool), along=column(plot.along), labels=texts(plot.labels),
        colors=texts(plot.colors), where={axis(key): plot.where[key] for key in plot.where},
        rows=list(map(axis, as_list(plot.rows))), columns=list(map(axis, as_list(plot.columns))))
