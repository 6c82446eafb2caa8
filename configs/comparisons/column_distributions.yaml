# Columns by each distribution. With random singular vectors all do alike. Uniform sampling misses
# the few columns that matter in a coherent matrix, and lengths mislead where the spectrum is steep.
seeds: 50
matrix: &matrix {generator: spectrum, rows: 300, cols: 400}
matrices:
  - {<<: *matrix, name: incoherent}
  - {<<: *matrix, name: coherent, vectors: coherent}
  - {<<: *matrix, name: coherent_steep, vectors: coherent, decay: exponential, rate: 0.5}
algorithms:
  - method: cx
    distribution: [uniform, length_squared, leverage, approx_leverage, sqrt_leverage, ridge_leverage]
    truncate: true
sweep:
  k: 10
  samples: {from: 10, to: 160, factor: 2}
plots:
  - {x: samples, y: frobenius_ratio, color: distribution}
