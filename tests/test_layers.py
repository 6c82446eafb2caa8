"""Dependencies point one way, and the plotting package knows nothing that the program declares."""

import ast
import re

import pytest
from program import ROOT, listed

# From the bottom up. A folder may include from itself and from earlier rows, not from its own row.
LIBRARY = [["threads"], ["simd"], ["core"], ["operators", "sketching"], ["sampling"],
           ["low_rank", "least_squares", "product", "eigen", "qr", "frequency", "kernel_sum"],
           ["linear_system", "trace"]]
TASKS = [path.name for path in (ROOT / "experiments" / "tasks").iterdir() if path.is_dir()]
HARNESS = [["statistics"], ["tasks"], ["methods"], ["reference"],
           [f"tasks/{task}" for task in TASKS], ["external"], ["config"], ["store"], ["runner"],
           ["search", "advice"], ["cli", "benchmarks"]]
LAYERS = [*([f"algorithms/{folder}" for folder in row] for row in LIBRARY),
          ["support"], ["generators"], ["generators/files"], ["generators/synthetic"],
          *([f"experiments/{folder}" for folder in row] for row in HARNESS)]
HEIGHT = {folder: height for height, row in enumerate(LAYERS) for folder in row}


def layer(path):
    folder = max((one for one in HEIGHT if path.startswith(one + "/")), key=len, default=None)
    assert folder, f"{path} is in no layer"
    return folder


def is_allowed(source, header):
    upper, lower = layer(source), layer(header)
    if upper == "support" and lower != upper:  # it knows no matrix
        return False
    if lower.startswith("experiments/tasks/") and lower != upper:  # a task is known by its Task
        return False
    return upper == lower or HEIGHT[lower] < HEIGHT[upper]


def wrong_includes(source, text):
    headers = re.findall(r'^\s*#\s*include\s*(?:"(?:sketchlab/)?|<sketchlab/)([^">]*)', text, re.M)
    return [f"{source} includes {header}" for header in headers if not is_allowed(source, header)]


def test_no_include_goes_against_the_layers():
    sources = [path for folder in ("algorithms", "support", "generators", "experiments")
               for path in (ROOT / folder).rglob("*") if path.suffix in (".h", ".cpp")]
    assert len(sources) > 250
    assert [line for path in sources
            for line in wrong_includes(path.relative_to(ROOT).as_posix(), path.read_text())] == []


@pytest.mark.parametrize("source, header", [
    ("algorithms/simd/a.cpp", "algorithms/core/types.h"),
    ("algorithms/sampling/a.h", "algorithms/low_rank/rsvd.h"),
    ("algorithms/eigen/a.h", "algorithms/trace/trace_estimators.h"),
    ("algorithms/core/a.cpp", "support/text.h"),
    ("support/a.cpp", "algorithms/core/types.h"),
    ("generators/files/a.cpp", "experiments/config/node.h"),
    ("experiments/tasks/trace/a.cpp", "experiments/tasks/eigen/eigen_task.h"),
    ("experiments/runner/a.cpp", "experiments/tasks/low_rank/solver.h"),
    ("experiments/store/a.cpp", "experiments/runner/trial.h"),
])
def test_such_an_include_is_found(source, header):
    for line in (f'#include "sketchlab/{header}"', f"#include <sketchlab/{header}>"):
        assert wrong_includes(source, line) == [f"{source} includes {header}"]


def test_plotting_names_no_task_metric_or_guarantee():
    declared = {name for kind in ("tasks", "metrics", "guarantees") for name in listed(kind)}
    named = {(path.name, node.value) for path in (ROOT / "plotting").rglob("*.py")
             for node in ast.walk(ast.parse(path.read_text()))
             if isinstance(node, ast.Constant) and node.value in declared}
    # There they are a column of a stored reference, and the line y = x.
    assert named == {("genetics.py", "leverage"), ("scatter.py", "diagonal"),
                     ("lines.py", "diagonal")}
