# From a sample of the entries: sparsification improves smoothly, and completion becomes exact past
# a threshold, unless the matrix is coherent. It takes about 30 seconds.
seeds: 12
matrix: &matrix {generator: spectrum, rows: 60, rank: 3, decay: flat}
matrices:
  - {<<: *matrix, name: incoherent}
  - {<<: *matrix, name: coherent, vectors: coherent}
algorithms:
  - {method: sparsify, weighting: [uniform, squared]}
  - {method: complete}
sweep:
  k: 3
  fraction: [0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9]
plots:
  - {x: fraction, y: frobenius_error, bounds: []}
  - {x: fraction, y: sampling_error, statistic: rms}
