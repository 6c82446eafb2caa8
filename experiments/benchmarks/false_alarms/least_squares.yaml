# With d + 3 rows the squared residual ratio has a mean but no variance.
task: least_squares
alpha: 0.01
metrics: [residual_ratio, residual_quantile, solution_error]
matrices:
  - {generator: regression, rows: 60, cols: 4, design: t1}
algorithms:
  - {method: sketch_solve, samples: cols + 3}
  - {method: sample_solve, samples: cols + 3, distribution: uniform}
