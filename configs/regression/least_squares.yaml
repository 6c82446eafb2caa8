task: least_squares
seeds: 60
metrics: [residual_ratio, solution_error, conditions_met, residual_quantile, iterations]
matrices:
  - {name: uneven, generator: regression, design: t3, rows: 256, cols: 5, lambda: [0, 300]}
  - {name: ill, generator: regression, design: conditioned, condition: 1e7, noise: 1e-9, rows: 256,
     cols: 5}
algorithms:
  - {method: [exact, sketch_precondition]}
  - {method: sketch_solve, sketch: [gaussian, srht, sparse_sign]}
  - {method: sample_solve, distribution: [uniform, leverage, approx_leverage]}
