# How to choose p and q for the randomized SVD: on a slowly falling spectrum, one power step does
# more than any moderate oversampling. See the report's cheapest variants. It takes about 15
# seconds.
seeds: 30
matrices:
  - {name: slow, generator: spectrum, rows: 600, cols: 400, rate: 1}
algorithms:
  - {method: rsvd, q: [0, 1, 2]}
sweep:
  k: [5, 10, 20, 40, 80]
  p: [2, 5, 10, 20, 40]
plots:
  - {kind: heatmap, x: k, by: p, y: spectral_ratio}
  - {kind: time, x: p, y: spectral_ratio, where: {k: 20}}
