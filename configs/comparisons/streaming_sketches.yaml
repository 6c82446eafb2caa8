# Frequent Directions beside the randomized SVD, when both keep l = k + p vectors and make two
# passes. It takes about 5 seconds.
seeds: 30
matrices:
  - {name: harmonic, generator: spectrum, rows: 1500, cols: 200}
algorithms:
  - {method: [frequent_directions, rsvd]}
sweep: {k: 10, p: [2, 5, 10, 20, 40, 80]}
derived:
  excess: {formula: frobenius_ratio - 1, label: Frobenius error above the optimum}
plots:
  - {x: p, y: excess, y_scale: log}
