task: qr
matrices:
  - {name: conditioned, generator: regression, rows: [12, 300], cols: 12, design: conditioned,
     condition: [1, 1e3, 1e7, 1e12, 1e16]}
  - {name: column, generator: spectrum, rows: 20, cols: 1}
  - {name: deficient, generator: spectrum, rows: 60, cols: 8, rank: 3, vectors: [haar, identity]}
  - {name: constant, generator: formula, rows: 3000, cols: 3, entry: "0.1 + (i == j)"}
  - {name: scaled, generator: spectrum, rows: 40, cols: 6, spectral_norm: [1e-100, 1e-25, 1e25, 1e100]}
algorithms:
  - {method: [householder_qr, pivoted_qr, cholesky_qr]}
  - {method: [rand_cholesky_qr, cqrrpt], samples: [cols, 2*cols], tolerance: [1e-14, 1e-2],
     sketch: [gaussian, sparse_sign, countsketch, srht, khatri_rao]}
sweep:
  precision: [float64, float32]
