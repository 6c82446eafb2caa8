"""Draws figures from a Sketchlab results folder. It knows the results format and nothing else.

    results = plotting.read_results("results/quickstart")
    [figure] = plotting.draw(results, x="k", y="spectral_ratio")
"""

from .drawing import draw, figures, table
from .results import Results, ResultsError, read_results

__all__ = ["Results", "ResultsError", "draw", "figures", "read_results", "table"]
