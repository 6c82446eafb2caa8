task: qr
matrices:
  - {generator: spectrum, rows: {search: [12, 100]}, cols: {search: [1, 10]}, decay: search}
algorithms:
  - {method: [householder_qr, pivoted_qr, cholesky_qr, rand_cholesky_qr, cqrrpt]}
