# Leverage grows uneven from Gaussian to t3 to t1 rows. Uniform sampling breaks down; leverage
# sampling and the sketches do not, and the Gaussian one lies on its identity. Likewise with a ridge.
task: least_squares
seeds: 60
matrix: &matrix {generator: regression, rows: 4096, cols: 20, design: [gaussian, t3, t1]}
matrices:
  - {<<: *matrix, name: plain}
  - {<<: *matrix, name: ridge, lambda: 100}
algorithms:
  - {name: uniform, method: sample_solve, distribution: uniform}
  - {name: leverage, method: sample_solve, distribution: leverage}
  - {name: srht, method: sketch_solve, sketch: srht}
  - {name: gaussian, method: sketch_solve}
sweep:
  samples: {from: 50, to: 800, factor: 2}
plots:
  - {x: samples, y: residual_ratio, statistic: rms}
