# Least squares by SciPy's CountSketch, beside the built-in one. Run it with --allow-external.
task: least_squares
seeds: 50
matrices:
  - {name: rows, generator: regression, rows: 1000, cols: 5, design: [gaussian, t1]}
algorithms:
  - {name: scipy, method: external, judge_as: sketch_solve, command: [python3, scipy_worker.py]}
  - {name: built_in, method: sketch_solve}
sweep:
  sketch: countsketch
  samples: [50, 100, 200, 400]
