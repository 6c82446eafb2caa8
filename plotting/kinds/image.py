"""A matrix as an image, beside the approximations that the program saved for it."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..columns import variant_labels
from ..grid import finish
from ..plot import Plot
from ..results import Results, ResultsError
from ..style import new_figure, note, wrapped


def load(path: Path) -> NDArray[Any]:
    try:
        return np.asarray(np.load(path))
    except (ValueError, EOFError) as error:
        raise ResultsError(f"{path}: {error}") from error


def shown(matrix: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(np.abs(matrix) if np.iscomplexobj(matrix) else matrix)


def matrix_figure(results: Results, plot: Plot, matrix: dict[str, Any]) -> Figure | None:
    folder = results.folder / "approximations"
    seed = results.measurements["seed"].iloc[0]
    saved = {cell: folder / f"{Path(cell).name}-{Path(seed).name}" for cell in matrix["cells"]}
    saved = {cell: path for cell, path in saved.items() if (path / "right.npy").exists()}
    if not saved:
        return None
    a = load(folder / f"{Path(matrix['id']).name}.npy")
    names = variant_labels(results.cells.loc[matrix["cells"]], results.columns)
    columns = min(len(saved) + 1, 3 if len(saved) in (4, 5, 8) else 4)
    rows = math.ceil((len(saved) + 1) / columns)
    height = 2.1 * float(np.clip(a.shape[0] / a.shape[1], 0.4, 2))
    figure = new_figure(2.2 * columns, (height + 0.5) * rows)
    ranks = results.values(results.declared.size).query("seed == @seed").set_index("cell")["value"]
    size = float(np.linalg.norm(a))

    def show(content: NDArray[Any], title: str, below: str) -> None:
        axes = figure.add_subplot(rows, columns, len(figure.axes) + 1)
        axes.imshow(shown(content), cmap="gray", vmin=shown(a).min(), vmax=shown(a).max(),
                    aspect="equal" if 0.4 <= a.shape[0] / a.shape[1] <= 2 else "auto")
        axes.set_title(f"{wrapped(title, 2.1, 8.5)}\n{below}", fontsize=8.5)
        axes.set_axis_off()

    show(a, matrix["label"], "{} × {}".format(*a.shape))
    for cell, path in saved.items():
        product = load(path / "left.npy") @ load(path / "right.npy")
        error = np.linalg.norm(a - product) / size if size > 0 else 0
        show(product, names[cell], (f"rank {ranks[cell]:.0f}, " if cell in ranks else "")
             + rf"$\Vert E \Vert_F / \Vert A \Vert_F$ = {error:.3g}")
    return finish(figure, [], f"The matrix, and {len(saved)} of its {len(names)} approximations "
                              f"at seed {seed}, on one grey scale.", plot.title)


def image_figures(results: Results, plot: Plot) -> list[Figure]:
    drawn = [matrix_figure(results, plot, matrix) for matrix in results.matrices]
    if not any(drawn):
        note("there are no saved approximations to show; 'sketchlab report' saves them")
    return [figure for figure in drawn if figure is not None]
