"""Histories against runs that stop earlier, and what an iteration says when it cannot go on."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from program import psd_with_eigenvalues

DESIGN = {"generator": "regression", "rows": 200, "cols": 8}
PSD = {"generator": "spectrum", "rows": 40, "psd": True}


def history(lab, trial, metric):
    series = lab.table("series").query("cell == @trial.cell and metric == @metric + '_history'")
    return series.value.to_numpy()


@pytest.mark.parametrize("task, matrix, entry, steps, metric", [
    ("least_squares", DESIGN, {"method": "kaczmarz"}, "iterations", "solution_error"),
    ("linear_system", PSD, {"method": "cg", "mu": 0.01}, "max_iterations", "relative_residual"),
    ("linear_system", PSD, {"method": "nystrom_pcg", "mu": 0.01, "k": 2, "p": 2}, "max_iterations",
     "energy_error"),
    ("low_rank", PSD, {"method": "dash_svd", "k": 3}, "q", "frobenius_error"),
    ("low_rank", PSD, {"method": "block_rp_cholesky", "k": 1, "block": 2}, "samples",
     "trace_error"),
    ("low_rank", PSD, {"method": "accelerated_rp_cholesky", "k": 1}, "samples", "trace_error"),
], ids=lambda value: value.get("method", "") if isinstance(value, dict) else "")
def test_a_history_has_the_errors_of_the_shorter_runs(lab, task, matrix, entry, steps, metric):
    trials = lab.run_task(task, matrix, entry | {steps: [1, 2, 3, 4]}, seeds=1,
                          metrics=[metric, f"{metric}_history"])
    assert_allclose(history(lab, trials.iloc[-1], metric)[-4:], trials[metric], rtol=1e-9)


@pytest.mark.parametrize("method", ["spir", "fossils"])
def test_the_history_of_a_refinement_has_both_rounds(lab, method):
    [trial] = lab.run_task("least_squares", DESIGN, {"method": method, "iterations": 4}, seeds=1,
                           metrics=["solution_error", "solution_error_history"]).itertuples()
    errors = history(lab, trial, "solution_error")
    assert len(errors) == 8 and errors[-1] == pytest.approx(trial.solution_error)
    assert errors[7] < errors[3] / 10 < errors[0] / 30


def test_the_history_of_a_quadrature_is_in_its_steps(lab):
    trials = lab.run_task("trace", PSD, {"method": "lanczos_quadrature", "steps": [1, 2, 3],
                                         "samples": "5*steps"}, seeds=1,
                          metrics=["estimate", "estimate_history"])
    assert_allclose(history(lab, trials.iloc[-1], "estimate"), trials.estimate)


@pytest.mark.parametrize("task, matrix, entry, words", [
    ("least_squares", DESIGN, {"method": "fossils", "samples": 9, "eta": 0.1}, "diverges"),
    ("trace", PSD | {"rank": 5}, {"method": "lanczos_quadrature", "samples": 40}, "not finite"),
    ("linear_system", PSD | {"rank": 5}, {"method": "cg", "mu": 0}, "singular")])
def test_a_breakdown_has_a_status(lab, task, matrix, entry, words):
    trials = lab.run_task(task, matrix, entry, status=3)
    assert set(trials.status) == {"error"} and trials.message.str.contains(words).all()


def test_an_invariant_subspace_ends_the_steps_with_the_answer(lab):
    a = psd_with_eigenvalues(20, np.repeat([1.0, 2], 10))
    trials = lab.run_task("linear_system", a, {"method": "cg", "mu": 0})
    assert set(trials.iterations) == {2} and trials.solution_error.max() < 1e-14
    trials = lab.run_task("trace", 3 * np.eye(20), {"method": "lanczos_quadrature", "samples": 40,
                                                    "sketch": "rademacher"})
    assert_allclose(trials.estimate, 20 * np.log(3))


def test_the_preconditioned_system_is_the_one_asked_for(lab):
    a, f = psd_with_eigenvalues(60, np.arange(1.0, 61) ** -3), np.cos(np.arange(60))
    trials = lab.run_task("linear_system", {"file": lab.array("a", a), "rhs": lab.array("f", f)},
                          {"method": ["cg", "nystrom_pcg", "exact"], "mu": 1e-4, "k": 20}, seeds=1)
    for trial in trials.itertuples():
        assert_allclose(lab.parts(trial, "x")[0], np.linalg.solve(a + 1e-4 * np.eye(60), f),
                        atol=1e-5)
    plain, preconditioned, _ = trials.itertuples()
    assert plain.condition == pytest.approx(np.linalg.cond(a + 1e-4 * np.eye(60)))
    assert preconditioned.condition < 4 and preconditioned.iterations < plain.iterations / 3
