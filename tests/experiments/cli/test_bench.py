"""What `bench` reports. No test here depends on how long anything takes."""

import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse

ONCE = ["--benchmark_min_time=0", "--benchmark_format=json"]
SECTIONS = {"seeds": [7], "sweep": None, "algorithms": [{"method": "rsvd", "k": [2, 3], "p": 2}]}


def cases(lab, *flags, status=0):
    output = lab.call("bench", "c.yaml", *ONCE, *flags, status=status).stdout
    return json.loads(output)["benchmarks"]


def write_config(lab, matrix, **sections):
    config = {"matrices": [matrix], **SECTIONS, **sections}
    lab.config(**config)
    return config


@pytest.mark.parametrize("sparse", [False, True])
def test_each_cell_is_a_case_with_its_errors_and_flop_rate(lab, sparse):
    a = scipy.sparse.random(40, 30, 0.25, random_state=0)
    scipy.io.mmwrite(lab.folder / "a.mtx", a if sparse else a.toarray())
    lab.run(**write_config(lab, {"file": "a.mtx"}, metrics="frobenius_error"))
    trials, found = lab.table("trials"), cases(lab)
    assert [case["label"] for case in found] == list(trials.cell)
    errors = [case["frobenius_error"] for case in found]
    assert errors == pytest.approx(list(trials.frobenius_error))
    flops = [case["product_flops_per_second"] * case["real_time"] * 1e-9 for case in found]
    assert flops == pytest.approx(2 * (300 if sparse else 1200) * 2 * np.array([4, 5]))


def test_flags_reach_the_library(lab):
    write_config(lab, {"generator": "spectrum", "rows": 20})
    assert len(cases(lab, "--benchmark_filter=k=3")) == 1
    assert len(cases(lab, "--set", "k=[1,2,3]")) == 3
    for flag, message in [("--benchmark_filtre=3", "does not take"),
                          ("--benchmark_filter=nothing", "no cell matches"),
                          ("--benchmark_format=jsn", "benchmark_format")]:
        assert message in lab.call("bench", "c.yaml", flag, status=2).stderr


def test_a_cell_that_is_not_timed_is_an_error(lab):
    write_config(lab, {"generator": "spectrum", "rows": 20}, algorithms=[
        {"method": "cx", "k": 2, "samples": 5, "distribution": ["leverage", "uniform"]}])
    borrowed, own = cases(lab, status=3)
    assert "scores: computed" in borrowed["error_message"] and "error_message" not in own


def test_times_can_be_plotted(lab):
    lab.run(plots=[{"x": "k", "y": "seconds"}], **write_config(lab, {"generator": "spectrum",
                                                                     "rows": 20}))
    assert "seconds_vs_k.png" in lab.call("report", "out").stdout


@pytest.mark.parametrize("path", ["absent/times.json", "."])
def test_an_unwritable_output_is_bad_input(lab, path):
    assert path in lab.call("bench", lab.config(), f"--benchmark_out={path}", status=2).stderr
