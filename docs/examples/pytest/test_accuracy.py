"""An accuracy regression test of scikit-learn's randomized_svd, for any pytest suite.

Run this file as a script to write its baseline again, after a change that was meant.
"""

from pathlib import Path
from typing import Any

from sklearn.utils.extmath import randomized_svd

import sketchlab

BASELINE = Path(__file__).with_name("baseline.json")


def scikit_learn(a: Any, seed: int, k: int, p: int, q: int) -> Any:
    # By default it would transpose a wide matrix, and so sketch the other side.
    return randomized_svd(a, k, n_oversamples=p, n_iter=q, power_iteration_normalizer="QR",
                          transpose=False, random_state=seed)


CONFIG = {
    "seeds": 40,
    "matrices": [{"generator": "spectrum", "rows": 150, "cols": 100, "rate": [0.5, 2]}],
    "algorithms": [{"method": scikit_learn, "judge_as": "rsvd", "k": 10, "p": 5, "q": [0, 2]}],
}


def test_accuracy() -> None:
    results = sketchlab.run(CONFIG)
    results.assert_passed()
    sketchlab.compare(BASELINE, results).assert_passed()


if __name__ == "__main__":
    sketchlab.run(CONFIG).save_baseline(BASELINE)
