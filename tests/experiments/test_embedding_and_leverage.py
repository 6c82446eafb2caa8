import numpy as np
import pytest
import scipy.linalg
from program import SKETCHES, with_singular_values
from scipy.spatial.distance import pdist

RANDOM = np.random.default_rng(0)
POINTS = RANDOM.normal(size=(150, 40))
UNEVEN = RANDOM.standard_t(1, size=(100, 1)) * RANDOM.normal(size=(100, 4))


@pytest.mark.parametrize("points", [POINTS, POINTS[:9] + 1e6, np.vstack([POINTS[:5]] * 2),
                                    POINTS[:8] * np.logspace(0, -100, 8)[:, None],
                                    np.vstack([POINTS[:3], np.zeros((2, 40))])])
def test_distortions_against_scipy(lab, points):
    trials = lab.run_task("embedding", points, {"method": "project", "samples": 10,
                                                "sketch": ["gaussian", "fjlt"]}, seeds=1)
    before = pdist(points, "sqeuclidean")
    for trial in trials.itertuples():
        after = pdist(lab.parts(trial, "points")[0], "sqeuclidean")
        distortions = abs(after[before > 0] / before[before > 0] - 1)
        assert [trial.max_distortion, trial.mean_distortion] == pytest.approx(
            [distortions.max(), distortions.mean()])


def test_the_default_dimension_is_that_of_the_bound(lab):
    trials = lab.run_task("embedding", {"generator": "spectrum", "rows": 10, "cols": 600},
                          {"method": "project", "epsilon": 0.3})
    c, eps = trials.samples[0], lab.verdicts("jl_distortion").bound.iloc[0]
    assert 90 * np.exp(-c * (eps ** 2 / 4 - eps ** 3 / 6)) == pytest.approx(0.05)
    assert 0.299 < eps <= 0.3


def test_a_dimension_past_the_input_is_named(lab):
    error = lab.refusal("embedding", {"file": lab.array("a", POINTS[:100])},
                        {"method": "project", "epsilon": 1e-4})
    wanted = int(np.ceil(np.log(9900 / 0.05) / (1e-8 / 4 - 1e-12 / 6)))
    assert f"is {wanted}, which exceeds the input dimension 40" in error


def test_equal_points_have_no_distortion(lab):
    trials = lab.run_task("embedding", np.ones((3, 4)), {"method": "project", "samples": 2})
    assert trials.max_distortion.isna().all() and set(trials.status) == {"ok"}


def test_sparse_sketches_fail_on_spiky_points_where_the_fjlt_does_not(lab):
    trials = lab.run_task("embedding", {"generator": "spectrum", "rows": 100, "cols": 1024,
                                        "decay": "flat", "vectors": "identity"},
                          {"method": "project", "samples": 256,
                           "sketch": ["countsketch", "uniform", "fjlt"]}, seeds=20)
    distortion = trials.groupby("sketch").max_distortion
    assert distortion.max()["fjlt"] < 0.6 and distortion.min().drop("fjlt").min() > 0.999


@pytest.mark.parametrize("a", [UNEVEN, np.column_stack([UNEVEN, UNEVEN[:, 0]]), UNEVEN[:3],
                               np.vstack([UNEVEN, np.zeros(4)]),
                               with_singular_values(100, 4, np.logspace(0, -7, 4))])
def test_scores_and_their_metrics_against_scipy(lab, a):
    trials = lab.run_task("leverage", a, {"method": ["exact", "fast"], "samples": 30,
                                          "projections": [0, 9]}, seeds=1)
    exact = (scipy.linalg.orth(a) ** 2).sum(1)
    counted = exact > 1e-20
    for trial in trials.itertuples():
        [scores] = lab.parts(trial, "scores")
        ratios = scores[counted] / exact[counted]
        assert [trial.score_error, trial.largest_ratio, trial.largest_inverse_ratio,
                trial.coherence, trial.estimated_coherence] == pytest.approx(
            [abs(ratios - 1).max(), ratios.max(), 1 / ratios.min(), exact.max() / exact.mean(),
             scores.max() / scores.mean()], abs=1e-7)
    assert trials.score_error[0] < 1e-7
    assert set(lab.verdicts("leverage_sandwich").query("projections == 0").verdict) == {"pass"}


def test_the_sandwich_is_tight_for_one_column_and_every_sketch(lab):
    lab.run_task("leverage", POINTS[:, :1], {"method": "fast", "sketch": SKETCHES, "samples": 20})
    assert np.allclose(lab.verdicts("leverage_sandwich").tightness, 1)


def test_a_full_sketch_is_exact_and_the_second_one_unbiased(lab):
    trials = lab.run_task("leverage", UNEVEN, {"method": "fast", "sketch": "orthogonal",
                                               "samples": 100, "projections": [0, 20000]})
    errors = trials.groupby("projections").score_error.max()
    assert errors[0] < 1e-12 and 1e-3 < errors[20000] < 0.06


def test_the_transform_flattens_the_scores(lab):
    trials = lab.run_task("leverage", np.eye(100)[:, :4], {"method": "exact"})
    assert np.allclose(trials.coherence, 25) and np.allclose(trials.hadamard_coherence, 1)
    # Without random signs a Walsh function would become one coordinate, of coherence 256.
    trials = lab.run_task("leverage", scipy.linalg.hadamard(256)[:, 5:6], {"method": "exact"},
                          seeds=100)
    assert trials.hadamard_coherence.between(4, 25).all()
    assert lab.verdicts("hadamard_flattening").bound.iloc[0] == pytest.approx(
        (1 + np.sqrt(8 * np.log(256 / 0.05))) ** 2)
