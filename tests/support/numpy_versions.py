"""Plain versions of methods and sketches, from their definitions. They share nothing with the
product. Each takes the input and a generator of random numbers, and returns its result."""

from functools import reduce

import numpy as np
from numpy.linalg import norm, pinv, solve, svd
from scipy import linalg


def orth(y):
    return np.linalg.qr(y)[0]


def draw(weights, random, count=None):
    weights = np.maximum(weights, 0)
    return random.choice(len(weights), count, p=weights / weights.sum())


def gaussian(samples, n, random):
    return random.normal(size=(samples, n)) / np.sqrt(samples)


def rademacher(samples, n, random):
    return np.sign(random.normal(size=(samples, n))) / np.sqrt(samples)


def sparse_stack(samples, n, random, nonzeros=4):
    s = np.zeros((samples, n))
    for rows in np.array_split(np.arange(samples), nonzeros):
        s[random.choice(rows, n), np.arange(n)] = random.choice([-1, 1], n)
    return s / np.sqrt(nonzeros)


def khatri_rao(samples, n, random, order=2):
    factors = random.normal(size=(samples, order, int(np.ceil(n ** (1 / order)))))
    return np.array([reduce(np.kron, row)[:n] for row in factors]) / np.sqrt(samples)


def best_in_range(a, basis, k):
    u, s, vt = svd(basis.T @ a, full_matrices=False)
    return basis @ u[:, :k] * s[:k] @ vt[:k]


def rsvd(a, random, k, p, sketch=gaussian):
    return best_in_range(a, orth(a @ sketch(k + p, a.shape[1], random).T), k)


def dash_svd(a, random, k, p, q):
    basis, shift = orth(a @ random.normal(size=(a.shape[1], k + p))), 0
    for _ in range(q):
        basis, values, _ = svd(a @ (a.T @ basis) - shift * basis, full_matrices=False)
        shift = max(shift, (shift + values[-1]) / 2)
    return best_in_range(a, basis, k)


def frequent_directions(a, k, p):
    def shrunk(b):
        _, d, vt = svd(b, full_matrices=False)
        cut = d[k + p] if len(d) > k + p else 0
        return np.sqrt(d[:k + p, None] ** 2 - cut ** 2) * vt[:k + p]

    b = a[:0]
    for row in a:
        b = np.vstack([b, row])
        b = shrunk(b) if len(b) == 2 * (k + p) else b
    v = svd(shrunk(b))[2][:k].T
    return a @ v @ v.T


def interpolated(a, v, chosen):
    return a[:, chosen] @ solve(v[chosen].T, v.T)


def qdeim(a, random, k, p=None):
    v = svd(a if p is None else rsvd(a, random, k, p))[2][:k].T
    return interpolated(a, v, linalg.qr(v.T, pivoting=True)[2][:k])


def arp(a, random, k):
    v = svd(a)[2][:k].T
    rest, chosen = v, []
    for _ in range(k):
        chosen.append(draw((rest ** 2).sum(axis=1), random))
        row = rest[chosen[-1]] / norm(rest[chosen[-1]])
        rest = rest - np.outer(rest @ row, row)
    return interpolated(a, v, chosen)


def lupp_cx(a, random, k):
    c = a[:, linalg.lu(a.T @ random.normal(size=(len(a), k)))[0].argmax(axis=0)[:k]]
    return c @ pinv(c) @ a


def eliminated(residual, pivots):
    c = residual[:, pivots]
    return residual - c @ pinv(c[pivots], 1e-12) @ c.T


def block_rp_cholesky(a, random, samples, block):
    residual = a
    for done in range(0, samples, block):
        pivots = draw(residual.diagonal(), random, min(block, samples - done))
        residual = eliminated(residual, np.unique(pivots))
    return a - residual


def accelerated_rp_cholesky(a, random, samples, block):
    residual, accepted = a, 0
    while accepted < samples:
        at_proposal = residual.diagonal()
        for j in draw(at_proposal, random, block):
            if accepted < samples and random.uniform() < residual[j, j] / at_proposal[j]:
                residual, accepted = eliminated(residual, [j]), accepted + 1
    return a - residual


def nystrom_from(a, omega):
    return a @ omega @ pinv(omega.T @ a @ omega) @ omega.T @ a


def nystrom(a, random, k, p, q=0, krylov=False):
    blocks = [random.normal(size=(len(a), k + p))]
    for _ in range(q):
        blocks.append(orth(a @ blocks[-1]))
    return nystrom_from(a, orth(np.hstack(blocks) if krylov else blocks[-1]))


def fourier_features(points, random, samples, bandwidth):
    phases = points @ random.normal(size=(points.shape[1], samples // 2)) / bandwidth
    f = np.sqrt(2 / samples) * np.hstack([np.cos(phases), np.sin(phases)])
    return f @ f.T


def cg_steps(times, y, precondition=lambda r: r):
    x, r = np.zeros_like(y), y
    direction = z = precondition(r)
    while True:
        yield x
        image = times(direction)
        step, before = r @ z / (direction @ image), r @ z
        x, r = x + step * direction, r - step * image
        z = precondition(r)
        direction = z + r @ z / before * direction


def after(steps, count):
    return [next(steps) for _ in range(count + 1)][-1]


def refined_twice(x, y, random, samples, inner):
    s = gaussian(samples, len(x), random)
    q, r = np.linalg.qr(s @ x)
    b = solve(r, q.T @ s @ y)
    for _ in range(2):
        g = solve(r.T, x.T @ (y - x @ b))
        b = b + solve(r, inner(lambda z: solve(r.T, x.T @ (x @ solve(r, z))), g))
    return b


def spir(x, y, random, samples, iterations):
    return refined_twice(x, y, random, samples,
                         lambda times, g: after(cg_steps(times, g), iterations))


def fossils(x, y, random, samples, iterations):
    def heavy_ball(times, g):
        momentum = x.shape[1] / samples
        z = before = g
        for _ in range(iterations):
            z, before = z + (1 - momentum) ** 2 * (g - times(z)) + momentum * (z - before), z
        return z

    return refined_twice(x, y, random, samples, heavy_ball)


def kaczmarz(x, y, random, iterations):
    b = np.zeros(x.shape[1])
    for i in draw((x ** 2).sum(axis=1), random, iterations):
        b += (y[i] - x[i] @ b) * x[i] / (x[i] @ x[i])
    return b


def cg(a, f, random, mu, max_iterations):
    return after(cg_steps(lambda x: a @ x + mu * x, f), max_iterations)


def nystrom_pcg(a, f, random, mu, max_iterations, k, p):
    d, u = np.linalg.eigh(nystrom(a, random, k, p))
    d, u = d[-(k + p):], u[:, -(k + p):]
    inverse = (d[0] + mu) * u / (d + mu) @ u.T + np.eye(len(a)) - u @ u.T
    return after(cg_steps(lambda x: a @ x + mu * x, f, lambda r: inverse @ r), max_iterations)


def nystrom_pp(a, random, samples):
    b = nystrom_from(a, random.normal(size=(len(a), samples // 2)))
    probes = random.normal(size=(samples - samples // 2, len(a)))
    return np.trace(b) + np.mean([w @ (a - b) @ w for w in probes])


FUNCTIONS = {"log": np.log, "inverse": np.reciprocal, "sqrt": np.sqrt, "exp": np.exp}


def lanczos_quadrature(a, random, samples, steps, function):
    estimates = []
    for w in random.normal(size=(samples // steps, len(a))):
        basis = w[:, None] / norm(w)
        for _ in range(steps - 1):
            basis = orth(np.column_stack([basis, a @ basis[:, -1]]))
        nodes, vectors = np.linalg.eigh(basis.T @ a @ basis)
        estimates.append(w @ w * vectors[0] ** 2 @ FUNCTIONS[function](nodes))
    return np.mean(estimates)


def bks_diagonal(a, random, samples, sketch=rademacher):
    w = sketch(samples, len(a), random).T
    return (w * (a @ w)).sum(axis=1) / (w * w).sum(axis=1)


def xdiag(a, random, samples):
    probes, estimates = np.sign(random.normal(size=(len(a), samples // 2))), []
    for i, w in enumerate(probes.T):
        basis = orth(a @ np.delete(probes, i, axis=1))
        part = basis @ (basis.T @ a)
        estimates.append(part.diagonal() + w * ((a - part) @ w))
    return np.mean(estimates, axis=0)


def cholesky_qr(a):
    r = np.linalg.cholesky(a.T @ a).T
    return linalg.solve_triangular(r, a.T, trans="T").T, r


def sketched_qr(a, random, samples, tolerance=None):
    """With a tolerance it is cqrrpt. Returns Q, R, the pivots, B and the sketch."""
    s = gaussian(samples, len(a), random)
    if tolerance is None:
        first, pivots, rank = np.linalg.qr(s @ a)[1], np.arange(a.shape[1]), a.shape[1]
    else:
        _, first, pivots = linalg.qr(s @ a, mode="economic", pivoting=True)
        rank = sum(abs(first.diagonal()) > tolerance * abs(first[0, 0]))
    b = linalg.solve_triangular(first[:rank, :rank], a[:, pivots[:rank]].T, trans="T").T
    q, second = cholesky_qr(b)
    return q, second @ first[:rank], pivots, b, s
