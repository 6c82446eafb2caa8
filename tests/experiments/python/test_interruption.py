"""Progress, Ctrl-C, and which trials of a function are kept."""

import os
import pty
import signal
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest
from functions import config, randomized
from program import ROOT

import sketchlab

SCRIPT = """
import sys, time, numpy as np, sketchlab, helper

def mine(a, rng, k, seed):
    print(seed, flush=True)
    if seed == 6 and "--wait" in sys.argv:
        time.sleep(600)
    basis = np.linalg.qr(a @ rng.normal(size=(a.shape[1], k + helper.extra())))[0]
    return basis, basis.T @ a

sketchlab.run({"seeds": 9, "matrices": [{"generator": "spectrum", "rows": 30}],
               "algorithms": [{"method": mine, "k": 3}]}, "out", threads=1).assert_passed()
"""


def start(lab, *arguments, **options):
    return subprocess.Popen([sys.executable, "-B", "study.py", *arguments], cwd=lab.folder,
                            stdout=subprocess.PIPE, text=True, start_new_session=True, **options,
                            env={**os.environ, "PYTHONPATH": str(ROOT / "experiments" / "python")})


def stop_at_the_sixth_trial(lab, number):
    lab.write("study.py", SCRIPT)
    lab.write("helper.py", "def extra():\n    return 2\n")
    with start(lab, "--wait", stderr=subprocess.PIPE) as process:
        assert "6\n" in iter(process.stdout.readline, "")
        os.killpg(process.pid, number)
        errors = process.communicate(timeout=60)[1]
    for _ in range(600):  # an orphan writes its tables, and then frees the folder
        if subprocess.run(["flock", "--nonblock", lab.out / ".lock", "true"]).returncode == 0:
            return errors
        time.sleep(0.1)
    raise AssertionError("the program is still running")


def seeds_run(lab):
    with start(lab) as process:
        seeds = list(map(int, process.communicate(timeout=60)[0].split()))
    assert process.returncode == 0
    return seeds


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=["ctrl_c", "kill"])
def test_a_stopped_script_resumes_to_the_same_bytes(lab, number):
    errors = stop_at_the_sixth_trial(lab, number)
    assert ("run it again to go on" in errors) == (number == signal.SIGINT)
    assert seeds_run(lab) == [6, 7, 8, 9]
    resumed = lab.reproducible_bytes()
    assert seeds_run(lab) == list(range(1, 10))  # after a whole run, the code may be anything
    assert lab.reproducible_bytes() == resumed


@pytest.mark.parametrize("file, old, new", [("study.py", "k + ", "k + 1 + "),
                                            ("helper.py", "2", "3")])
def test_the_trials_of_changed_code_are_not_kept(lab, file, old, new):
    stop_at_the_sixth_trial(lab, signal.SIGINT)
    lab.write(file, (lab.folder / file).read_text().replace(old, new))
    assert seeds_run(lab) == list(range(1, 10))


class Study:
    """As in a notebook: the function keeps its calls, and Ctrl-C strikes in its third."""

    def __init__(self):
        self.p, self.calls = 2, []

    def method(self, a, rng, k, seed):
        self.calls.append(seed)
        if len(self.calls) == 3:
            signal.raise_signal(signal.SIGINT)
        return randomized(a, rng, k, self.p)

    def run(self, **options):
        return sketchlab.run(config(self.method), threads=1, **options)


@pytest.mark.parametrize("change, options, calls", [
    ({}, {}, [3, 4]), ({"p": 3}, {}, [1, 2, 3, 4]), ({"lock": threading.Lock()}, {}, [1, 2, 3, 4]),
    ({}, {"resume_external": False}, [1, 2, 3, 4]), ({}, {"fresh": True}, [1, 2, 3, 4]),
    ({"lock": threading.Lock()}, {"resume_external": True}, [3, 4])], ids=range(6))
def test_a_run_without_a_folder_resumes_unless_its_function_changed(change, options, calls):
    study = Study()
    with pytest.raises(KeyboardInterrupt):
        study.run()
    vars(study).update(change)
    resumed = study.run(**options)
    assert study.calls[3:] == calls
    pd.testing.assert_frame_equal(resumed.trials, study.run().trials)


def test_another_run_does_not_meet_the_interrupted_one():
    with pytest.raises(KeyboardInterrupt):
        Study().run()
    assert set(sketchlab.run(config()).trials["algorithm"]) == {"rsvd"}


def test_ctrl_c_in_a_generator(tmp_path):
    interrupted = {"generator": lambda: signal.raise_signal(signal.SIGINT)}
    with pytest.raises(KeyboardInterrupt):
        sketchlab.run(config(matrix=interrupted), tmp_path)
    sketchlab.run(config(), tmp_path).assert_passed()


def test_a_killed_program_is_an_error():
    def kill_the_program(a, k):
        with open(f"/proc/self/task/{threading.get_native_id()}/children") as children:
            os.kill(int(children.read().split()[-1]), signal.SIGKILL)

    with pytest.raises(sketchlab.SketchlabError, match="ended by SIGKILL"):
        sketchlab.run(config(kill_the_program))


def test_a_bar_shows_in_a_terminal_alone(lab, capsys):
    sketchlab.run(config())
    assert capsys.readouterr().err == ""
    lab.write("study.py", SCRIPT)
    lab.write("helper.py", "def extra():\n    return 2\n")
    screen, terminal = pty.openpty()
    with start(lab, stderr=terminal) as process:
        process.communicate(timeout=60)
    shown = os.read(screen, 10000).decode()
    os.close(screen)
    os.close(terminal)
    assert "] 0/9 trials" in shown and f"[{'#' * 24}] 9/9" in shown and shown.endswith("\r\033[K")
