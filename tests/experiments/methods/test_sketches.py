"""Where each sketch works and where it must not, through the range finder."""

import numpy as np
import pandas as pd
import pytest
from program import SKETCHES


def missed(lab, variant, k, p, **algorithm):
    """The share of trials that miss a leading direction of a hostile matrix."""
    lab.run("--fresh", seeds=100, sweep={"k": k, "p": p} if p else {"k": k},
            matrices=[{"generator": "hadamard_hostile", "variant": variant, "rows": 64,
                       "cols": 1024, "rank": k, "floor": 1e-6}],
            algorithms=[{"method": "range_finder", **algorithm}])
    return (lab.table("trials").spectral_error > 0.5).mean()


def test_random_signs_save_the_srht_on_walsh_functions(lab):
    assert missed(lab, "aligned", 8, 24, sketch="srht", signs=False) == 1
    assert missed(lab, "aligned", 8, 24, sketch="srht") == 0


@pytest.mark.extended
def test_a_transform_saves_uniform_sampling_on_coordinate_vectors(lab):
    assert missed(lab, "coherent", 8, 24, sketch="uniform") == 1
    assert missed(lab, "coherent", 8, 24, sketch=["srft", "srct", "fjlt", "sparse_sign"]) == 0


@pytest.mark.extended
def test_leverage_finds_the_coordinate_vectors_that_uniform_sampling_misses(lab):
    def missed_by(distribution):
        return missed(lab, "coherent", 8, None, method="cx", samples=128, distribution=distribution)

    assert missed_by("uniform") == 1
    assert missed_by(["leverage", "approx_leverage", "ridge_leverage"]) == 0


def test_the_srht_must_collect_coupons(lab):
    # 64 draws from 32 classes leave out about four, and none with a chance under 1%.
    assert missed(lab, "coupon", 32, 32, sketch="srht") >= 0.95
    assert missed(lab, "coupon", 32, 32, sketch="gaussian") == 0


@pytest.mark.parametrize("field", ["real", "complex"])
def test_every_sketch_recovers_an_incoherent_matrix_of_low_rank(lab, field):
    lab.run(matrices=[{"generator": "spectrum", "rows": 70, "cols": 101, "rank": 5,
                       "field": field}], sweep={"k": 5, "sketch": SKETCHES})
    trials = lab.table("trials")
    assert trials.sketch.nunique() == 13 and trials.spectral_error.max() < 1e-13


def test_sparse_and_dense_storage_agree_on_any_threads(lab):
    entry = {"generator": "term_document", "rows": 300, "cols": 90}
    sweep = {"k": 6, "sketch": SKETCHES}
    dense = lab.matrix(**entry)
    lab.run("--threads", 1, matrices=[entry], sweep=sweep)
    sparse = lab.table("trials")
    lab.run_on(dense, "--fresh", "--threads", 1, sweep=sweep)
    metrics = ["spectral_error", "frobenius_error", "passes", "matvecs"]
    pd.testing.assert_frame_equal(lab.table("trials")[metrics], sparse[metrics], rtol=1e-9)
    wanted = lab.reproducible_bytes()
    lab.run_on(dense, "--fresh", "--threads", 7, sweep=sweep)
    assert lab.reproducible_bytes() == wanted


def test_uniform_sampling_reads_only_its_columns(lab):
    lab.run(sweep={"k": 2, "p": 4, "sketch": "uniform"})
    assert np.allclose(lab.table("trials").passes, 1 + 6 / 30)
