from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.stats
from numpy.linalg import norm
from program import DRAWN, SKETCHES, with_singular_values

RANDOM = np.random.default_rng(0)
X = RANDOM.normal(size=(80, 5)) * RANDOM.uniform(0.5, 3, size=(80, 1))
Y = X @ np.arange(5) + RANDOM.normal(size=80)
FULL_ACCURACY = {"method": ["exact", "sketch_precondition"], "sketch": SKETCHES}


def entry(lab, x=X, y=Y):
    return {"file": lab.array("a", x), "rhs": lab.array("y", y)}


def stacked(x, y, ridge):
    return np.vstack([x, np.sqrt(ridge) * np.eye(x.shape[1])]), np.append(y, np.zeros(x.shape[1]))


def solved(x, y, ridge=0):
    return np.linalg.lstsq(*stacked(x, y, ridge), rcond=1e-12)[0]


def solved_in_fractions(x, y):
    exact = np.vectorize(Fraction, otypes=[object])(np.column_stack([x, y]))
    system = exact[:, :-1].T @ exact
    for j in range(len(system)):
        pivot = system[j] / system[j, j]
        system -= np.outer(system[:, j], pivot)
        system[j] = pivot
    return system[:, -1].astype(float)


@pytest.mark.parametrize("ridge", [0, 30])
def test_sampling_and_every_metric_against_numpy(lab, ridge):
    u, values, _ = np.linalg.svd(X, full_matrices=False)
    scores, lengths = (u ** 2).sum(1), (X ** 2).sum(1)
    weights = {"uniform": np.ones(80), "length_squared": lengths, "optimal": lengths,
               "squared_product": lengths ** 2, "leverage": scores, "approx_leverage": scores,
               "sqrt_leverage": scores ** 0.5, "file": np.arange(1.0, 81),
               "ridge_leverage": u ** 2 @ (values ** 2 / (values ** 2 + ridge))}
    trials = lab.run_task("least_squares", {**entry(lab), "lambda": ridge}, {
        "method": "sample_solve", "samples": 200, "distribution": DRAWN,
        "epsilon": [0.02, 0.5],
        "sketch": "orthogonal", "weights": lab.array("w", weights["file"])}, seeds=1)
    x, y = stacked(X, Y, ridge)
    best, basis = solved(X, Y, ridge), np.linalg.qr(x)[0]
    r = y - x @ best
    for trial in trials.itertuples():
        b, drawn, scales = lab.parts(trial, "x", "row_indices", "row_scales")
        p = weights[trial.distribution] / weights[trial.distribution].sum()
        counts = scales ** 2 * 200 * p[drawn]
        assert counts == pytest.approx(counts.round()) and counts.sum() == pytest.approx(200)
        s = np.vstack([np.eye(85)[drawn] * scales[:, None], np.eye(85)[80:]])
        assert b == pytest.approx(solved(s @ x, s @ y))
        squares = np.linalg.svd(s @ basis, compute_uv=False) ** 2
        cross = (norm(basis.T @ s.T @ s @ r) / norm(r)) ** 2
        ratio = norm(y - x @ b) / norm(r)
        assert [trial.residual_ratio, trial.excess_residual, trial.solution_error,
                trial.solution_relative, trial.optimal_residual, trial.distortion,
                trial.embedding_minimum, trial.cross_term] == pytest.approx(
            [ratio, np.sqrt(ratio ** 2 - 1), norm(b - best), norm(b - best) / norm(best), norm(r),
             abs(squares - 1).max(), squares[-1], cross])
        assert trial.conditions_met == (squares[-1] >= 0.5 ** 0.5 and cross <= trial.epsilon / 2)
    assert trials.conditions_met.nunique() == 2
    bounds = lab.verdicts("isometry_conditions").groupby("metric").bound.max()
    assert list(bounds) == pytest.approx([1.5 ** 0.5, 0.5 ** 0.5 * norm(r) / norm(x, -2)])


def test_the_gaussian_excess_has_its_law(lab):
    trials = lab.run_task("least_squares", entry(lab), {"method": "sketch_solve", "samples": 12},
                          seeds=3000)
    law = scipy.stats.f(5, 8, scale=5 / 8)
    assert scipy.stats.kstest(trials.residual_ratio ** 2 - 1, law.cdf).pvalue > 1e-3
    assert list(trials.residual_quantile) == pytest.approx(law.cdf(trials.excess_residual ** 2))
    [verdict] = lab.verdicts("gaussian_residual").itertuples()
    assert verdict.verdict == "pass" and verdict.bound ** 2 == pytest.approx(1 + law.mean())


@pytest.mark.parametrize("x", [np.column_stack([X, X[:, 0] - X[:, 1], np.zeros(80)]), X[:3],
                               np.zeros((80, 2)), np.eye(80)[:, :9]])
@pytest.mark.parametrize("ridge", [0, 0.5])
def test_the_solution_is_the_shortest_even_if_the_sketch_loses_rank(lab, x, ridge):
    y = Y[:len(x)]
    trials = lab.run_task("least_squares", entry(lab, x, y),
                          {**FULL_ACCURACY, "samples": [2, 30], "lambda": ridge}, seeds=3)
    assert trials.solution_error.max() < 1e-12
    for trial in trials.drop_duplicates("method").itertuples():
        assert lab.parts(trial, "x")[0] == pytest.approx(solved(x, y, ridge), abs=1e-12)


def test_a_consistent_system_is_solved_by_every_method(lab):
    x = np.column_stack([X, X[:, 0]])
    trials = lab.run_task("least_squares", entry(lab, x, X @ np.arange(1, 6)), {
        "method": ["sketch_solve", "sample_solve"], "sketch": SKETCHES, "samples": 40,
        "distribution": ["uniform", "leverage"]})
    assert trials.residual_ratio.isna().all() and trials.solution_relative.max() < 1e-13
    assert lab.parts(next(trials.itertuples()), "x")[0] == pytest.approx([0.5, 2, 3, 4, 5, 0.5])


@pytest.mark.parametrize("noise", [0, 1e-8, 1])
@pytest.mark.extended
def test_the_forward_error_is_like_lapacks_at_condition_1e10(lab, noise, record_property):
    x = with_singular_values(1000, 30, np.logspace(0, -10, 30))
    y = x @ RANDOM.normal(size=30) + noise * RANDOM.normal(size=1000)
    trials = lab.run_task("least_squares", entry(lab, x, y), {"method": "sketch_precondition"},
                          seeds=10)
    truth = solved_in_fractions(x, y)
    lapack = norm(np.linalg.lstsq(x, y, rcond=1e-14)[0] - truth)
    b, reference = lab.parts(next(trials.itertuples()), "x", "exact")
    assert norm(reference - truth) < lapack / 50
    assert trials.solution_error[0] == pytest.approx(norm(b - truth), rel=0.1)
    record_property("forward error over LAPACK's", float(trials.solution_error.max() / lapack))
    assert trials.solution_error.max() < 10 * lapack and trials.iterations.max() < 50


def test_the_residual_of_illc1033(lab, shared):
    files = [shared / "data" / "mtx" / f"illc1033{end}.mtx" for end in ("", "_rhs1")]
    trials = lab.run_task("least_squares", {"file": str(files[0]), "rhs": str(files[1])},
                          {"method": "sketch_precondition", "sketch": ["sparse_sign", "srht",
                                                                       "countsketch"]}, seeds=2)
    x, y = scipy.io.mmread(files[0]).toarray(), scipy.io.mmread(files[1])[:, 0]
    lapack = norm(y - x @ solved(x, y))
    assert lapack == pytest.approx(0.75215787, abs=1e-8)
    for trial in trials.itertuples():
        assert abs(norm(y - x @ lab.parts(trial, "x")[0]) - lapack) < 1e-10


def test_an_unclear_rank_voids_the_theorems(lab):
    lab.run_task("least_squares", entry(lab, with_singular_values(80, 3, [1, 1, 1e-14])),
                 {"method": ["sketch_solve", "sketch_precondition"]})
    assert lab.table("verdicts").reason.str.contains("clear rank").all()


@pytest.mark.parametrize("keys, column", [({}, 2), ({"rhs_column": 1}, 0), ({"rhs_column": "é"}, 1),
                                          ({"rhs": {"file": "t.csv", "columns": "c"},
                                            "columns": "1-2"}, 2)])
def test_the_response_can_be_a_column(lab, keys, column):
    lab.write("t.csv", "a,é,c\n" + "".join(",".join(map(str, row)) + "\n" for row in X[:, :3]))
    [trial] = lab.run_task("least_squares", {"file": "t.csv", **keys}, {"method": "exact"},
                           seeds=1).itertuples()
    x, y = lab.parts(trial, "matrix", "rhs")
    assert trial.cols == 2 and (y == X[:, column]).all()
    assert (x == np.delete(X[:, :3], column, 1)).all()
    lab.call("check", "out")


@pytest.mark.parametrize("matrix", [{"generator": "term_document", "cols": 6},
                                    {"generator": "term_document", "cols": 6, "center": True},
                                    {"generator": "spectrum", "cols": 6, "vectors": "hadamard"}])
def test_a_column_leaves_any_storage(lab, matrix):
    whole = lab.matrix(rows=40, **matrix)
    trials = lab.run_task("least_squares", {**matrix, "rows": 40, "rhs_column": 2},
                          {"method": ["sketch_precondition", "sample_solve"], "samples": 40,
                           "replacement": False, "distribution": "uniform"}, seeds=1)
    for trial in trials.itertuples():
        assert lab.parts(trial,
                         "x")[0] == pytest.approx(solved(np.delete(whole, 1, 1), whole[:, 1]))


@pytest.mark.parametrize("keys, message", [
    ({"rhs": "short.npy"}, "each of the 80 rows, and is 79 x 1"), ({"rhs": "none.npy"}, "none.npy"),
    ({"rhs": "y.npy", "rhs_column": 1}, "not both"), ({"rhs_column": 6}, "a number from 1 to 5"),
    ({"file": "y.npy"}, "the only column"), ({"lambda": -1}, "lambda must be")])
def test_a_bad_response_is_refused_at_its_place(lab, keys, message):
    lab.array("short", Y[1:])
    error = lab.refusal("least_squares", {"file": entry(lab)["file"], **keys}, {"method": "exact"})
    assert "c.yaml:1:" in error and message in error


def test_samples_follow_epsilon_and_lambda_has_one_order_of_precedence(lab):
    methods = [{"method": "sketch_solve", "epsilon": 0.25}, {"method": "exact", "lambda": 3}]
    trials = lab.run_task("least_squares", {**entry(lab), "lambda": 1}, *methods, seeds=1)
    assert trials.samples[0] == np.ceil(5 * np.log(80) / 0.25) and list(trials["lambda"]) == [1, 3]
    trials = lab.run_task("least_squares", {**entry(lab), "lambda": 1}, *methods, seeds=1,
                          sweep={"lambda": 2})
    assert list(trials["lambda"]) == [2, 3]
    assert "at most 80 rows, not 88" in lab.refusal("least_squares", entry(lab),
                                                    {**methods[0], "sketch": "srct"})
