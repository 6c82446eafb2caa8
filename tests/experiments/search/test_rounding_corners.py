"""Cases in which rounding errors come nearest to making a true theorem fail."""

import pytest

CASES = {
    "cur_structural": dict(
        seeds=1000, metrics=["default", "cur_spectral_bound"],
        matrices=[{"generator": "spectrum", "rows": 5, "decay": "explicit", "vectors": "coherent",
                   "values": [1, 1, 1, 0.5, 0.1]}],
        algorithms=[{"method": "cur", "distribution": "uniform", "k": 1, "samples": 8}]),
    "single_pass_structural": dict(
        seeds=5000,
        matrices=[{"generator": "spectrum", "rows": 25, "decay": "step", "vectors": "identity",
                   "knee": 7, "floor": 2.4e-5}],
        algorithms=[{"method": "generalized_nystrom", "k": 8, "p": 0, "sketch": "countsketch"}]),
    "low_rank_exact": dict(
        seeds=2000, task="trace",
        matrices=[{"generator": "spectrum", "rows": 4, "psd": True, "rank": 1,
                   "vectors": "identity"}],
        algorithms=[{"method": "xnystrace", "samples": 30, "sketch": "gaussian"}]),
}


@pytest.mark.parametrize("guarantee", CASES)
def test_the_theorem_passes_on_nearly_all_the_trials(lab, guarantee):
    lab.run(sweep=None, **CASES[guarantee])
    verdicts = lab.verdicts(guarantee)
    assert set(verdicts.verdict) == {"pass"}
    assert verdicts.trials.min() > 0.9 * CASES[guarantee]["seeds"]
