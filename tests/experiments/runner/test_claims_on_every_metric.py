"""Claims on every metric of every task, set from a far larger independent run."""

import pytest
import scipy.stats
from program import listed

LARGE, SMALL, SETS, LEVEL = 2000, 20, 25, 0.01
SPECTRUM = {"generator": "spectrum", "rows": 12, "psd": True}
DESIGN = {"generator": "regression", "rows": 60, "cols": 3, "design": "t3"}
# Heavy tails, rare misses and rare indicators are among these on purpose. Each metric has a finite
# mean square, without which no run could set a true claim on it.
CASES = {
    "projection": ("low_rank", SPECTRUM, [
        {"method": "range_finder", "k": 2, "p": 2}, {"method": "block_krylov", "k": 2, "p": 2},
        {"method": "interpolative", "k": 2, "p": 1}, {"method": "rp_cholesky", "k": 1},
        {"method": "adaptive_qb", "tolerance": 0.4, "block": 1}]),
    "sampling": ("low_rank", {**SPECTRUM, "vectors": "coherent", "decay": "step", "knee": 1}, [
        {"method": "cx", "k": 1, "samples": 30, "distribution": "uniform", "truncate": True},
        {"method": "adaptive_cx", "k": 1, "samples": 1}, {"method": "sparsify", "k": 1},
        {"method": "complete", "k": 1, "max_iterations": 3}]),
    "factors": ("low_rank", SPECTRUM, [
        {"method": ["cur", "linear_time_svd"], "k": 1, "samples": 6, "replacement": False},
        {"method": "three_sketch_svd", "k": 1, "p": 5, "core_samples": 12},
        {"method": "deim", "k": 2, "basis": "rsvd", "p": 4, "q": 1}]),
    # Half the metrics of an exact completion are rounding noise, on which no claim is refuted.
    "completion": ("low_rank", {**SPECTRUM, "rows": 8, "rank": 1}, [
        {"method": "complete", "k": 1, "fraction": 1, "accuracy": 1e-3},
        {"method": "sparsify", "k": 1, "fraction": 0.8}]),
    "pivots": ("low_rank", SPECTRUM, [
        {"method": ["dash_svd", "frequent_directions"], "k": 2, "p": 2, "q": 1},
        {"method": "block_rp_cholesky", "k": 1, "block": 2}]),
    "subspace": ("embedding", DESIGN, [{"method": "subspace", "samples": 20}]),
    "product": ("product", {**DESIGN, "transpose": True}, [
        {"method": "sampled_product", "samples": 4, "distribution": ["uniform", "approx_leverage"]},
        {"method": "sketched_product", "samples": 4}]),
    "least_squares": ("least_squares", DESIGN, [
        {"method": "sketch_solve", "samples": [6, 16]}, {"method": "sample_solve", "samples": 8},
        {"method": "sketch_precondition"},
        {"method": "iterative_sketching", "iterations": 1, "eta": 0.9}]),
    "refinement": ("least_squares", DESIGN, [
        {"method": "spir", "iterations": 1},
        {"method": "kaczmarz", "iterations": 4, "distribution": "uniform"}]),
    "one_coefficient": ("least_squares", {**DESIGN, "cols": 1}, [
        {"method": "sketch_solve", "samples": 8}]),
    "embedding": ("embedding", SPECTRUM, [
        {"method": "project", "samples": 4, "sketch": ["gaussian", "countsketch"]}]),
    "leverage": ("leverage", DESIGN, [
        {"method": "fast", "samples": 8, "sketch": ["gaussian", "uniform"]}]),
    "eigen": ("eigen", {"generator": "spiked", "rows": 40, "cols": 12, "strength": 2, "sparsity": 3,
                        "covariance": True}, [
        {"method": "power", "iterations": [1, 4]},
        {"method": "truncated_power", "iterations": 3, "sparsity": 3, "start": "random"},
        {"method": "exhaustive_sparse", "sparsity": 3}]),
    "frequency": ("frequency", {"generator": "zipf", "rows": 40}, [
        {"method": "count_sketch", "width": [4, 30], "depth": 3, "heavy_hitters": 2}]),
    "trace": ("trace", SPECTRUM, [
        {"method": ["hutchinson", "hutch_pp"], "samples": 3, "sketch": "rademacher"},
        {"method": "xtrace", "samples": 4}]),
    "function_trace": ("trace", SPECTRUM, [
        {"method": ["nystrom_pp", "lanczos_quadrature"], "samples": 6, "steps": 2}]),
    "diagonal": ("diagonal", SPECTRUM, [{"method": ["bks_diagonal", "xdiag"], "samples": 6}]),
    "qr": ("qr", DESIGN, [{"method": "cqrrpt", "samples": 12, "sketch": "gaussian"}]),
    "conjugate_gradients": ("linear_system", SPECTRUM, [
        {"method": "nystrom_pcg", "mu": 0.01, "k": 2, "p": 2, "max_iterations": 2}]),
    "kernel_sum": ("kernel_sum", {"generator": "kernel", "kernel": "log", "rows": 40}, [
        {"method": "svd_fmm", "tolerance": 0.1, "leaf_size": 4}]),
    "linear_system": ("linear_system", {"generator": "kernel", "kernel": "log", "rows": 40}, [
        {"method": "skeleton_solve", "tolerance": 0.1, "leaf_size": 4}]),
    "ancestry": ("ancestry", {"generator": "genotype", "rows": 16, "cols": 30, "fst": 0.5}, [
        {"method": "select_markers", "k": 2, "samples": 8, "folds": 2}]),
}


def true_claims(values):
    mean, square = values.mean(), (values ** 2).mean()
    low, high = values.quantile([0.1, 0.9])
    return [{"kind": "mean", "at_most": mean}, {"kind": "mean", "at_least": mean},
            {"kind": "identity", "equals": mean},
            {"kind": "identity", "equals": square, "squared": True},
            {"kind": "tail", "at_most": high, "delta": 0.1},
            {"kind": "tail", "at_least": low, "delta": 0.1}]


def false_claims(values):
    if values.min() < 0 and values.mean() < values.std():  # no multiple of that is far from it
        return []
    mean, square, median = values.mean(), (values ** 2).mean(), values.median()
    claims = [{"kind": "mean", "at_most": mean / 100}, {"kind": "mean", "at_least": mean * 100},
              {"kind": "identity", "equals": mean / 100},
              {"kind": "identity", "equals": mean * 100},
              {"kind": "identity", "equals": square / 1e4, "squared": True},
              {"kind": "mean", "at_least": square * 1e4, "squared": True}] * int(mean > 0)
    for kind in [{"kind": "always"}, {"kind": "tail", "delta": 0.1}] * int(median > 0):
        claims += [{**kind, "at_most": median / 100}, {**kind, "at_least": median * 100}]
    return claims


def run_case(lab, name, **sections):
    task, matrix, algorithms = CASES[name]
    # A deterministic method runs for each seed only where an estimate is named, as a claim does.
    metrics = ["all", "sketched_error"] if name == "pivots" else "all"
    return lab.run_task(task, matrix, *algorithms, metrics=metrics, **sections)


def with_short_series(lab, trials):
    """A series of one value stands for all, since each index is judged on its own."""
    if not (lab.out / "series.csv").exists():
        return trials
    series = lab.table("series")
    short = series[series.groupby(["cell", "metric"])["index"].transform("max") == 1]
    return trials.join(short.pivot(index=["cell", "seed"], columns="metric", values="value"),
                       on=["cell", "seed"])


def values_by_metric(lab, trials):
    """A mean is defined only where every trial of the cell has the metric."""
    trials = with_short_series(lab, trials)
    metrics = trials.columns[list(trials.columns).index("message") + 1:]
    return {(cell, metric): rows[metric] for cell, rows in trials.groupby("cell")
            for metric in metrics if rows[metric].notna().all()}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.extended
def test_false_claims_never_pass_and_true_ones_keep_the_level(lab, name, record_property):
    reference = values_by_metric(
        lab, run_case(lab, name, seeds={"from": 10001, "to": 10000 + LARGE}))
    expect = [{"name": f"{make.__name__} {cell} {metric} {i}", "where": {"cell": cell},
               "metric": metric, **claim}
              for (cell, metric), values in reference.items()
              for make in (true_claims, false_claims) for i, claim in enumerate(make(values))]
    alarms, failed_runs, judged, refuted = {}, 0, 0, 0
    for index in range(SETS):
        run_case(lab, name, seeds={"from": index * SMALL + 1, "to": (index + 1) * SMALL},
                 expect=expect, alpha=LEVEL, status=1)
        verdicts = lab.table("verdicts")
        false = verdicts[verdicts.guarantee.str.startswith("false_")]
        true = verdicts.drop(false.index)
        passed = false[false.verdict == "pass"]
        truth = [reference[row.cell, row.metric].mean() for row in passed.itertuples()]
        assert list(passed[passed.allowance < truth].guarantee) == []
        judged, refuted = judged + len(false), refuted + (false.verdict == "fail").sum()
        failed_runs += (true.verdict == "fail").any()
        for claim in true[true.p_value <= LEVEL].guarantee:
            alarms[claim] = alarms.get(claim, 0) + 1
    for key, value in [("false", judged), ("refuted", refuted), ("true", SETS * len(true)),
                       ("alarms", sum(alarms.values())), ("failed_runs", failed_runs)]:
        record_property(key, int(value))
    # The runs share their budget among all tests. Each test must also keep the level on its own.
    assert scipy.stats.binom.sf(failed_runs - 1, SETS, LEVEL) > 0.01
    most = scipy.stats.binom.isf(0.01 / len(true), SETS, LEVEL)
    assert {claim: count for claim, count in alarms.items() if count > most} == {}
    assert refuted > judged / 2


def test_the_cases_cover_every_metric(lab):
    covered = {(CASES[name][0], metric) for name in CASES
               for _, metric in values_by_metric(lab, run_case(lab, name, seeds=200))}
    assert covered == {(task, metric) for task in listed("tasks")
                       for metric in listed("metrics", task)}
