task: least_squares
metrics: [default, backward_error]
matrices:
  - {name: rows, generator: regression, rows: 100, cols: [1, 6], design: [gaussian, t1], noise: [0, 1]}
  - {name: conditioned, generator: regression, rows: 100, cols: 6, design: conditioned,
     condition: [1, 1e3, 1e5, 1e10], residual: [1e-8, 1]}
  - {name: deficient, generator: spectrum, rows: [5, 60], cols: 8, rank: 3}
algorithms:
  - {method: [spir, fossils], iterations: [0, 2, 30], lambda: [0, 0.1], sketch: [gaussian, sparse_stack]}
  - {method: kaczmarz, iterations: [0, 3, 300], distribution: [length_squared, uniform, leverage]}
  - {method: [exact, sketch_precondition, iterative_sketching]}
  - {method: [sketch_solve, sample_solve], samples: 30}
sweep:
  precision: [float64, float32]
