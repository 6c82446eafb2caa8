seeds: 60
matrices:
  - {generator: kernel, rows: 60, points: clusters, bandwidth: 0.3}
algorithms:
  - {method: nystrom, distribution: [none, uniform, ridge_leverage]}
  - {method: rp_cholesky}
sweep: {k: 5, p: 3, samples: 8}
