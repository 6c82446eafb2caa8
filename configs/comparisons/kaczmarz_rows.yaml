# Kaczmarz steps on rows of uneven lengths, with and without a residual. It takes about 5 seconds.
task: least_squares
seeds: 100
heavy: &heavy {generator: regression, rows: 500, cols: 10, design: t3}
matrices:
  - {<<: *heavy, name: consistent, noise: 0}
  - {<<: *heavy, name: noisy, noise: 0.01}
algorithms:
  - {method: kaczmarz, distribution: [length_squared, uniform, leverage]}
sweep: {iterations: [0, 100, 200, 400, 600, 800]}
plots:
  - {x: iterations, y: solution_relative, x_scale: linear, y_scale: log}
