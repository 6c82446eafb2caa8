task: qr
seeds: 30
matrices:
  - {name: steep, generator: spectrum, rows: 200, cols: 12, decay: exponential, rate: 0.4}
algorithms:
  - {method: [householder_qr, pivoted_qr, cholesky_qr, rand_cholesky_qr, cqrrpt]}
sweep: {precision: [float64, float32]}
