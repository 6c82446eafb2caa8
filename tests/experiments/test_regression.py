"""The regression configs against their baselines, sound and with each planted bug."""

import os
import re

import pytest
from program import BUILD, PLANTED, ROOT, listed

CONFIGS = sorted((ROOT / "configs" / "regression").glob("*.yaml"))
BUGS = re.findall(r"^\| `(\w+)` \|[^|]*\| `(\w+)` \| ([^|]*) \| ([^|]*) \|$",
                  (ROOT / "docs" / "regression.md").read_text(), re.MULTILINE)


def baseline(name):
    return ROOT / "results" / "baselines" / f"{name}.json"


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_no_error_is_worse_than_its_baseline(lab, config):
    lab.call("run", config, "--out", "out", "--no-report")
    closing = lab.call("compare", baseline(config.stem), "out").stdout.splitlines()[-1]
    assert closing.endswith("no different."), "run ./dev baselines"


def test_every_method_has_a_cell(lab):
    covered = set()
    for config in CONFIGS:
        task = re.search(r"^task: (\w+)|$", config.read_text(), re.MULTILINE)[1] or "low_rank"
        cells = lab.call("run", config, "--dry-run", "--out", "out").stdout
        covered |= {(task, word) for word in re.findall(r"\w+", cells)}
    wanted = {(task, method) for task in listed("tasks") for method in listed("methods", task)}
    assert wanted - covered == set()


@pytest.mark.parametrize("bug, config, theorem, sign", BUGS, ids=[row[0] for row in BUGS])
def test_a_planted_bug_is_caught_as_documented(lab, bug, config, theorem, sign):
    lab.call("run", ROOT / "configs" / "regression" / f"{config}.yaml", "--out", "out",
             "--no-report",
             program=PLANTED, env={**os.environ, "PLANTED_BUG": bug}, status=int(theorem != "none"))
    failed = set(lab.table("verdicts").query("verdict == 'fail'").guarantee)
    assert theorem == "none" or theorem.strip("`") in failed
    assert sign in lab.call("compare", baseline(config), "out", status=1).stdout


def test_the_manual_lists_every_planted_bug():
    source = (ROOT / "tests" / "planted" / "planted_bugs.cpp").read_text()
    planted = re.findall(r'^      \{"(\w+)",', source, re.MULTILINE)
    assert planted == [row[0] for row in BUGS] and len(planted) >= 12


@pytest.mark.parametrize("task, false_claims", [("eigen", 1), ("low_rank", 2), ("product", 2)])
def test_false_claims_fail_and_their_corrections_pass(lab, task, false_claims):
    lab.call("run", ROOT / "configs" / "papers" / "counterexamples" / f"{task}.yaml", "--out",
             "out",
             "--no-report", status=1)
    verdicts = lab.table("verdicts")
    false = verdicts.guarantee.str.startswith("false_")
    assert false.sum() == false_claims and ((verdicts.verdict == "fail") == false).all()
    corrected = verdicts[verdicts.guarantee.str.startswith("corrected_")]
    assert len(corrected) >= false_claims and set(corrected.verdict) == {"pass"}


def test_a_method_from_outside_the_tree(lab):
    lab.call("run", ROOT / "docs" / "examples" / "own_method" / "study.yaml", "--out", "out",
             "--no-report", program=BUILD / "own_method")
    errors = lab.table("trials").groupby("method").spectral_error.mean()
    assert errors["my_range_finder"] == pytest.approx(errors["range_finder"], rel=0.1)
    assert set(lab.table("verdicts").query("method == 'my_range_finder'").verdict) == {"pass"}
