"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import json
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
FILE_NAME = re.compile(r"# (\w+\.(?:yaml|py))\n")


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)
    return [(language, text) for language, text in found if language in languages]


def steps(page):
    """What a reader would run, in order. A block that starts with a file's name is that file."""
    for language, text in blocks(page, "sh", "yaml", "python"):
        if language == "sh":
            yield from ((language, line) for line in text.splitlines()
                        if line.startswith("sketchlab "))
        elif not FILE_NAME.match(text):
            yield language, text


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


def run_yaml(lab, text, environment):
    config = yaml.safe_load(text)
    rest = {"matrices": STUDY["matrices"], "sweep": {"k": 3}} if "algorithms" in config else STUDY
    lab.write("block.yaml", yaml.dump(config if "matrices" in config else {**rest, **config}))
    lab.call("run", "block.yaml", "--set", "seeds=2", "--fresh", "--allow-external",
             *["--no-report"] * ("plots" not in config), env=environment)


def run_shell(lab, line, environment):
    line = line.replace("sketchlab slurm", "sketchlab slurm --dry-run")
    lab.call("-c", line, program="bash", env=environment, status=int("status 1" in line))


def run_python(lab, text, environment):
    lab.call("run", "study.yaml", "--out", "results/study", "--fresh", "--no-report")
    lab.call("-c", text, program=sys.executable, env=environment)


@pytest.mark.parametrize("page", [page for page in PAGES if list(steps(page))],
                         ids=lambda path: path.stem)
@pytest.mark.extended
def test_the_examples_run(lab, page):
    write_inputs(lab)
    for _, text in blocks(page, "yaml", "python"):
        if named := FILE_NAME.match(text):
            lab.write(named[1], text)
    environment = {**os.environ, "PYTHONPATH": f"{ROOT}:{ROOT / 'experiments' / 'python'}",
                   "PATH": f"{BUILD}:{os.path.dirname(sys.executable)}:{os.environ['PATH']}"}
    for language, text in steps(page):
        {"yaml": run_yaml, "sh": run_shell, "python": run_python}[language](lab, text, environment)


def test_the_code_of_the_library_page_is_that_of_the_built_example():
    built = "".join(path.read_text() for path in (ROOT / "docs" / "examples" / "library").iterdir())
    shown = [text for page in PAGES for _, text in blocks(page, "cpp", "cmake")]
    assert shown and all(text in built or textwrap.indent(text, "  ") in built for text in shown)


def test_the_dev_commands_exist(lab):
    known = re.findall(r"^\./dev (\w+(?: [a-z]+\b(?=  ))?)",
                       lab.call("help", program=ROOT / "dev").stdout, re.M)
    named = {line for page in PAGES
             for line in re.findall(r"\./dev (\w[^`#\n]*)", page.read_text())}
    assert len(named) > 10
    for line in named:
        assert line.startswith(tuple(known)), line
        if line.startswith("run "):
            lab.call(*line.replace("configs/", f"{ROOT}/configs/").split(), "--dry-run")


def test_a_worker_gets_the_request_that_is_shown(lab):
    [(_, shown)] = blocks(ROOT / "docs" / "own_algorithm.md", "json")
    lab.run("--allow-external", status=3, seeds=1, sweep={"k": 3}, algorithms=[
        {"method": "external", "judge_as": "rsvd", "command": ["sh", "-c", "head -1 >request"]}])
    sent = json.loads((lab.folder / "request").read_text())
    assert list(sent) == list(json.loads(shown))
    assert set(json.loads(shown)["parameters"]) <= set(sent["parameters"])


def test_the_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                assert anchor in [re.sub(r"\]\(.*\)|[^\w -]", "", title).replace(" ", "-")
                                  for title in titles]


@pytest.mark.parametrize("kind", ["generators", "methods", "guarantees"])
def test_the_reference_is_current(lab, kind):
    page = (ROOT / "docs" / "reference" / f"{kind}.md").read_text()
    assert page == lab.call("list", kind, "--markdown").stdout, "run ./dev docs"
