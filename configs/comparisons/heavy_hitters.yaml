# CountSketch on Zipf frequencies: one row's error lies on its formula, and the median of a few rows
# finds the heavy hitters.
task: frequency
seeds: 50
matrices:
  - {name: zipf, generator: zipf, rows: 5000, exponent: [0.7, 1.2]}
algorithms:
  - {method: count_sketch, depth: [1, 5, 100]}
sweep:
  width: {from: 16, to: 1024, factor: 4}
plots:
  - {x: width, y: max_error}
  - {x: width, y: heavy_hitters_recovered}
  - {x: width, y: row_error, statistic: rms}
