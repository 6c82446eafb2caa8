# The fast leverage scores approach the exact ones as their sketch grows. A second projection sets a
# floor, and a uniform sample fails where the scores are uneven.
task: leverage
seeds: 50
matrices:
  - {name: rows, generator: regression, rows: 8192, cols: 20, design: [gaussian, t3, t1]}
algorithms:
  - {name: srht, method: fast, sketch: srht}
  - {name: sparse_sign, method: fast, sketch: sparse_sign}
  - {name: uniform, method: fast, sketch: uniform}
  - {name: srht_projected, method: fast, sketch: srht, projections: 100}
sweep:
  samples: {from: 64, to: 4096, factor: 4}
plots:
  - {x: samples, y: score_error, statistic: median}
