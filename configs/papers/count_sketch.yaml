# CountSketch: the median of a few rows removes the collisions with heavy entries, long before the
# depth that the tail bound asks for. It takes about 10 seconds.
task: frequency
seeds: 100
matrices:
  - {name: zipf, generator: zipf, rows: 2000}
algorithms:
  - {method: count_sketch, width: [32, 256], depth: [1, 3, 5, 11, 31, 91, 181]}
plots:
  - {x: depth, y: max_error}
