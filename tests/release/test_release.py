"""What users made with the first release keeps working. Never write these fixtures again.

`results/` has a folder for each task, and `baselines/` has the baseline of that folder. The program
of commit bce5a3a wrote them from its starter configs, with eight seeds.
"""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from program import BUILD, built_against_installation, read_exactly

HERE = Path(__file__).parent
TASKS = ["low_rank", "product", "least_squares", "embedding", "leverage", "eigen", "frequency",
         "trace", "kernel_sum", "ancestry"]


def stored(task, table):
    return read_exactly(HERE / "results" / task / f"{table}.csv")


@pytest.fixture(params=TASKS)
def task(request, lab):
    """Its stored folder is copied to `old`."""
    shutil.copytree(HERE / "results" / request.param, lab.folder / "old")
    return request.param


def test_the_results_open_whole(lab, task):
    trials = stored(task, "trials").query("status == 'ok'")
    judged = lab.call("check", "old").stdout
    assert f"{len(trials)} trials ok" in judged and " 0 fail" in judged
    assert all(name in judged for name in stored(task, "verdicts").guarantee)
    lab.call("baseline", "old", "again.json")
    assert lab.call("compare", HERE / "baselines" / f"{task}.json", "again.json").stdout.endswith(
        "no different.\n")
    last = trials.iloc[-1]
    assert "stored trial" in lab.call("replay", "old", "--cell", last.cell,
                                      "--seed", last.seed).stdout


def test_the_config_keeps_its_cells_and_its_draws(lab, task):
    lab.call("run", "old/config.yaml", "--out", "out", "--no-report")
    old = stored(task, "trials")
    pd.testing.assert_frame_equal(lab.table("trials")[old.columns], old, rtol=1e-5, atol=1e-9)
    closing = lab.call("compare", HERE / "baselines" / f"{task}.json", "out").stdout
    assert "0 worse, 0 better" in closing and closing.endswith("no different.\n")


@pytest.mark.extended
def test_the_results_give_the_figures_and_tables_of_a_new_run(lab, task):
    lab.call("run", "old/config.yaml", "--out", "out")
    assert "Warning" not in lab.call("report", "old").stderr
    old, new = ({path.relative_to(folder) for part in ("figures", "tables")
                 for path in (folder / part).iterdir()} for folder in (lab.folder / "old", lab.out))
    assert old == new and len(old) > 6


def check_client(printed):
    found, wanted = (dict(map(str.split, text.splitlines()))
                     for text in (printed, (HERE / "client" / "expected.txt").read_text()))
    assert list(found) == list(wanted)
    np.testing.assert_allclose(*(np.array(list(one.values()), dtype=float)
                                 for one in (found, wanted)), rtol=1e-8)


def test_the_client_prints_what_it_printed(lab):
    check_client(lab.call(program=BUILD / "released_client").stdout)


@pytest.mark.extended
def test_the_client_builds_against_an_installation(lab):
    build = built_against_installation(lab, HERE / "client")
    check_client(lab.call(program=build / "released_client").stdout)
    assert "ARMA_" not in (build / "build.ninja").read_text()


def test_a_method_of_ones_own_still_runs(lab):
    lab.call("run", HERE / "own_method" / "study.yaml", "--out", "out", "--no-report",
             program=BUILD / "released_own_method")
    verdicts = lab.table("verdicts").query("method == 'my_range_finder'")
    assert len(verdicts) == 8 and set(verdicts.verdict) == {"pass"}
