"""Which cells of one matrix may be set against each other."""

from collections.abc import Iterator

import pandas as pd

from ..columns import distinguishing, is_numeric, term
from ..declarations import Declarations
from ..results import Results

Groups = list[tuple[str, pd.DataFrame]]  # each with its label


def cells_by_matrix(results: Results) -> Iterator[tuple[str, pd.DataFrame]]:
    """Without the skipped ones."""
    trials = results.measurements
    cells = results.cells.drop(trials.loc[trials["status"] == "skipped", "cell"].unique())
    return iter(cells.groupby(results.matrix_labels[cells.index], sort=False))


def incomplete_cells(results: Results) -> set[str]:
    """Those with failed or missing trials, whose other trials would flatter them."""
    finished = results.measurements.query("status == 'ok'").groupby("cell").size()
    planned = results.manifest.get("trials", 0) // len(results.cells) or finished.max()
    return set(results.cells.index) - set(finished.index[finished == planned])


def split(cells: pd.DataFrame, columns: list[str], declared: Declarations) -> Groups:
    """A group for each value. A cell without such a parameter is in all of them."""
    groups = [("", cells)]
    for column in filter(cells.__contains__, columns):
        parts = []
        for label, group in groups:
            values = [value for value in group[column].unique() if value]
            telling = column in declared.rank_axes[:1] + declared.own_goal or len(values) > 1
            parts += [(", ".join(filter(None, [label, term(column, value) if telling else ""])),
                       group[group[column].isin([value, ""])])
                      for value in values] or [(label, group)]
        groups = parts
    return groups


def at_equal_optimum(cells: pd.DataFrame, declared: Declarations) -> Groups:
    """A method that chooses its own problem is scored by it, so it meets none that is given one."""
    chooses = (cells.filter(declared.own_goal) != "").any(axis="columns")
    return [group for _, part in cells.groupby(chooses)
            for group in split(part, declared.problem + declared.own_goal, declared)]


def at_equal_budget(results: Results, cells: pd.DataFrame) -> Groups:
    """Split by the problem, and by each swept budget or variable that leaves some to compare."""
    declared, columns = results.declared, results.columns
    problem = declared.problem + columns.of_scorers
    budgets = [name for name in columns.variables + declared.budget if name in cells]
    fixed = ["algorithm", *(column for column in columns.parameters
                            if column in problem or column not in budgets
                            and not is_numeric(cells[column]))]
    groups = split(cells, problem + distinguishing(cells, fixed, budgets), declared)
    if all(len(group) == 1 for _, group in groups):
        groups = split(cells, problem, declared)
    return groups


def at_equal_cost(results: Results, cells: pd.DataFrame, cost: str, within: float) -> Groups:
    """Split by the problem, and then into runs whose costs lie within that share of the least."""
    cost = cost if cost in cells or f"matrix_{cost}" not in cells else f"matrix_{cost}"
    problem = [name for name in results.declared.problem + results.columns.of_scorers
               if name != cost]
    if cost in cells and not is_numeric(cells[cost]):
        return split(cells, [*problem, cost], results.declared)
    costs = (pd.to_numeric(cells[cost]) if cost in cells else results.statistics(cost)["median"])
    groups = []
    for label, part in split(cells, problem, results.declared):
        left = costs.reindex(part.index).sort_values(kind="stable")
        while not left.empty:
            least = left.iloc[0]
            near = left[(left <= least + within * abs(least)) | pd.isna(least)]
            span = " to ".join(dict.fromkeys(f"{end:.6g}" for end in (least, near.max())))
            text = f"no {cost}" if pd.isna(least) else f"{cost} = {span}"
            # Cells of unknown cost meet none.
            members = [[cell] for cell in near.index] if pd.isna(least) else [near.index]
            groups += [(", ".join(filter(None, [label, text])), part.loc[one]) for one in members]
            left = left.drop(near.index)
    return groups
