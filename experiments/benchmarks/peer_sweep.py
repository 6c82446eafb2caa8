"""The sweep as a script: peer_sweep.py MATRIX.npy SEEDS. Prints the mean of each error."""

import itertools
import sys

import numpy as np
from scipy.sparse.linalg import svds
from sklearn.utils.extmath import randomized_svd

AXES = {"k": [10, 20, 40], "p": [5, 10], "q": [0, 1]}


def main() -> None:
    a = np.load(sys.argv[1])
    errors = []
    for k, p, q, seed in itertools.product(*AXES.values(), range(int(sys.argv[2]))):
        left, values, right = randomized_svd(a, k, n_oversamples=p, n_iter=q, flip_sign=False,
                                             random_state=seed)
        residual = a - left * values @ right
        [top] = svds(residual, k=1, tol=1e-6, return_singular_vectors=False, random_state=0)
        errors.append((top, np.linalg.norm(residual)))
    print(*np.mean(errors, axis=0))


if __name__ == "__main__":
    main()
