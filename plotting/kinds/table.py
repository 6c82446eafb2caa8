"""A table of chosen statistics, with the cells along its rows and columns."""

import pandas as pd

from ..columns import as_list, distinguishing, is_numeric, term
from ..layout import shown_cells
from ..plot import Plot
from ..points import statistics_by_index
from ..report.tables import Table, number
from ..results import Results
from ..style import STATISTICS, note


def entries_of(results: Results, plot: Plot, cells: pd.DataFrame, metrics: list[str],
               has_index: bool) -> pd.DataFrame:
    """A row for each number of the table, with its cell's columns, `_heading` and `_text`."""
    parts = []
    for position, metric in enumerate(metrics):
        known = statistics_by_index(results, metric) if has_index else results.statistics(metric)
        own = cells.assign(_order=range(len(cells)), _metric=position).loc[
            known.index[known.index.isin(cells.index)]]
        known = known[known.index.isin(cells.index)]
        if has_index:
            own["index"] = [f"{index:.0f}" if index else "" for index in known["index"]]
        # What is the same in every trial needs one column.
        is_fixed = (known["min"] == known["max"]).all() and not plot.shows_spread
        statistics = plot.statistics[:1] if is_fixed else plot.statistics
        is_count = is_fixed and (known["min"] % 1 == 0).all() and known["min"].abs().max() < 1e9
        for statistic in statistics:
            words = [plot.labels.get(metric, metric)] * (len(metrics) > 1)
            words += [STATISTICS[statistic]] * (len(statistics) > 1)
            texts = known[statistic].map("{:.0f}".format if is_count else number)
            parts.append(own.assign(_heading=", ".join(words), _text=texts.to_numpy()))
    return pd.concat(parts).sort_values(["_order", "_metric"], kind="stable")


def chosen_table(results: Results, plot: Plot) -> Table:
    """Metrics among `columns` join those of `y`. Rows get what else tells two cells apart."""
    def is_metric(name: str) -> bool:
        return name not in results.cells and name != "index"

    rows, across = as_list(plot.rows), as_list(plot.columns)
    metrics = [*plot.metrics, *filter(is_metric, across)] or list(filter(is_metric, rows))
    rows = [name for name in rows if name not in metrics or name in results.cells]
    across = [name for name in across if not is_metric(name)]
    metrics = metrics or [name for name in results.declared.curves if name in results.measured]
    metrics = metrics or results.measured[:1] or ["seconds"]
    cells = shown_cells(results, plot, rows + across)
    columns = results.columns
    others = ["matrix", "algorithm", *columns.parameters, *columns.matrix]
    rows += distinguishing(cells, rows + across, others)
    entries = entries_of(results, plot, cells, metrics, "index" in rows + across)
    if entries.empty:
        note(f"no cell has {' or '.join(metrics)} for a table")

    def heading(entry: dict[str, str]) -> str:
        words = [term(name, entry[name], plot.labels) or f"no {name}" for name in across]
        return (", ".join(filter(None, [*words, entry["_heading"]]))
                or plot.labels.get(metrics[0], metrics[0]))

    body: dict[tuple[str, ...], dict[str, str]] = {}
    for entry in entries.to_dict("records"):
        body.setdefault(tuple(entry[name] for name in rows), {})[heading(entry)] = entry["_text"]
    headings = list(dict.fromkeys(name for line in body.values() for name in line))
    leads = [plot.labels.get(name, name.removeprefix("matrix_")) for name in rows]
    statistics = " and ".join(STATISTICS[name] for name in plot.statistics).capitalize()
    return Table(
        str(plot.title or f"{statistics} of {', '.join(metrics)}"), leads + headings,
        {lead for lead, name in zip(leads, rows) if is_numeric(entries[name])} | set(headings),
        [[*(plot.labels.get(field, field) for field in key),
          *(line.get(name, "") for name in headings)] for key, line in body.items()])
