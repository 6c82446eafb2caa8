task: least_squares
matrices:
  - {generator: regression, rows: {search: [10, 200]}, cols: {search: [1, 6]},
     design: [gaussian, t1, conditioned], condition: {search: [1, 1e8]}, noise: {search: [1e-6, 10]}}
algorithms:
  - {method: sketch_solve, samples: {search: [2, 100]}, sketch: [gaussian, orthogonal, srht, countsketch]}
  - {method: sample_solve, samples: {search: [2, 100]}, distribution: [uniform, leverage]}
  - {method: [iterative_sketching, spir, fossils, kaczmarz], iterations: {search: [1, 30]}}
  - {method: [exact, sketch_precondition]}
