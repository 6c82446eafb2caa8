"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import os
import re
import shutil
import sys
import textwrap

import numpy as np
import pytest
import scipy.io
import yaml
from program import BUILD, ROOT, write_bed

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
STUDY = {"seeds": 3, "matrices": [{"generator": "spectrum", "rows": 40}],
         "algorithms": [{"method": "rsvd", "sketch": ["gaussian", "srht"]}],
         "sweep": {"k": [3, 5], "p": [4, 10]}}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)


def write_inputs(lab):
    """The files that the examples name."""
    random = np.random.default_rng(0)
    lab.write("study.yaml", yaml.dump(STUDY))
    lab.write("wine.csv", "a,b,quality\n" + "".join(
        "{},{},{}\n".format(*row) for row in random.normal(size=(300, 3))))
    write_bed(lab, random.integers(3, size=(30, 300)).astype(float), "ab" * 15)
    for suffix in ("bed", "bim", "fam", "pop"):
        shutil.copy(lab.folder / f"g.{suffix}", lab.folder / f"people.{suffix}")
    for name in "ab":
        scipy.io.mmwrite(lab.folder / f"{name}.mtx", random.normal(size=(9, 9)))
    lab.write("weights.txt", "1\n" * 40)
    shutil.copy(ROOT / "configs" / "external" / "protocol.py", lab.folder)
    shutil.copy(ROOT / "configs" / "external" / "sklearn_worker.py", lab.folder / "worker.py")


def run_yaml(lab, text, environment):
    if named := re.match(r"# (\S+\.yaml)\n", text):
        lab.write(named[1], text)
        return
    config = yaml.safe_load(text)
    rest = {"matrices": STUDY["matrices"], "sweep": {"k": 3}} if "algorithms" in config else STUDY
    lab.write("block.yaml", yaml.dump(config if "matrices" in config else {**rest, **config}))
    lab.call("run", "block.yaml", "--set", "seeds=2", "--fresh", "--allow-external",
             *["--no-report"] * ("plots" not in config), env=environment)


def run_shell(lab, text, environment):
    """Lines that build or install have tests of their own."""
    for line in filter(lambda line: line.startswith("sketchlab "), text.splitlines()):
        line = line.replace("sketchlab slurm", "sketchlab slurm --dry-run")
        lab.call("-c", line, program="bash", env=environment, status=int("status 1" in line))


def run_python(lab, text, environment):
    lab.call("run", "study.yaml", "--out", "results/study", "--fresh", "--no-report")
    lab.call("-c", text, program=sys.executable, env=environment, input="")


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda path: path.stem)
def test_the_examples_run(lab, page):
    write_inputs(lab)
    environment = {**os.environ, "PYTHONPATH": str(ROOT),
                   "PATH": f"{BUILD}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}"}
    built = "".join(path.read_text() for path in (ROOT / "docs" / "examples" / "library").iterdir())
    for language, text in blocks(page):
        if language in ("cpp", "cmake"):
            assert text in built or textwrap.indent(text, "  ") in built
        elif language != "json":
            run = {"yaml": run_yaml, "sh": run_shell, "python": run_python}[language]
            run(lab, text, environment)


def test_the_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-")
                                  for title in titles]


@pytest.mark.parametrize("kind", ["generators", "methods", "guarantees"])
def test_the_reference_is_current(lab, kind):
    page = (ROOT / "docs" / "reference" / f"{kind}.md").read_text()
    assert page == lab.call("list", kind, "--markdown").stdout, "run ./dev docs"
