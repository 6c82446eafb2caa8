"""The program's CSV files as pandas tables."""

from pathlib import Path

import pandas as pd

# Text, even where a matrix is named 007 or a column is empty.
TEXTS = ["cell", "task", "matrix", "algorithm", "method", "status", "message", "metric",
         "guarantee", "verdict", "reason", "label", "change"]
# Since pandas 3.1 every number is read exactly, and the option is deprecated.
EXACT = ({"float_precision": "round_trip"}
         if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1) else {})


def read_table(path: Path) -> pd.DataFrame:
    """Numbers read back exactly, and an empty field is NaN."""
    table = pd.read_csv(path, dtype=dict.fromkeys(TEXTS, str), keep_default_na=False,
                        na_values=[""], low_memory=False, **EXACT)
    for name in table.columns:
        if name in TEXTS:
            table[name] = table[name].fillna("")
        if table[name].dtype.kind == "O":  # the guard against spreadsheets
            guarded = {text: text[1:] for text in table[name].unique()
                       if str(text).startswith(("'=", "'+", "'-", "'@"))}
            if guarded:
                table[name] = table[name].map(lambda text: guarded.get(text, text))
    return table


def identifying_columns(timings: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell."""
    cells = timings.drop(columns=["seed", "seconds"]).drop_duplicates("cell")
    return cells.reset_index(drop=True)


def read_series(path: Path, cells: pd.DataFrame) -> pd.DataFrame:
    """With all the identifying columns, of which the file has only some."""
    types = {"cell": cells["cell"].dtype, "seed": int, "metric": str, "index": int, "value": float}
    own = read_table(path) if path.exists() else pd.DataFrame(columns=list(types)).astype(types)
    return cells.merge(own[list(types)], on="cell")
