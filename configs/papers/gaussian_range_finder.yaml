# Halko, Martinsson and Tropp 2011, section 10: the error of a Gaussian range finder against its
# oversampling, with the bounds on its mean and its tails. It takes about 15 seconds.
seeds: 200
matrix: &matrix {generator: spectrum, rows: 400, cols: 300}
matrices:
  - {<<: *matrix, name: slow, rate: 1}
  - {<<: *matrix, name: fast, decay: exponential, rate: 0.2}
  - {<<: *matrix, name: step, decay: step, knee: 20, floor: 1e-4}
algorithms:
  - {method: range_finder, k: 20, p: [2, 4, 6, 10, 15, 20, 30]}
plots:
  - {x: p, y: frobenius_error}
  - {x: p, y: spectral_error}
  - {kind: distribution, x: p, y: spectral_ratio}
  - {kind: spectrum}
