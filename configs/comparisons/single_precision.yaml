# The range finder on singular values that fall by a factor of 10 at every second index, in both
# precisions. It takes about 5 seconds.
seeds: 20
matrices:
  - {name: steep, generator: spectrum, rows: 200, decay: formula, sigma: 10^((1 - j)/2)}
algorithms:
  - {method: range_finder, precision: [float64, float32]}
sweep: {k: [2, 6, 10, 14, 18, 22, 26, 30, 34], p: 4}
plots:
  - {x: k, y: spectral_error, x_scale: linear, y_scale: log}
