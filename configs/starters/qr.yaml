# How orthogonal is the Q that Cholesky QR gives, with and without a sketch?
task: qr
seeds: 20                     # trials of each cell

matrices:                     # with at least as many rows as columns
  - {name: steep, generator: spectrum, rows: 1000, cols: 30, decay: exponential, rate: [0.1, 0.3, 0.5]}
  # - {name: mine, file: mine.mtx}

algorithms:
  - {method: [householder_qr, cholesky_qr]}
  - {method: cqrrpt, precision: [float64, float32]}
