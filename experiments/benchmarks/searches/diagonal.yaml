task: diagonal
matrices:
  - {generator: spectrum, rows: {search: [2, 40]}, psd: true, decay: search, vectors: [haar, coherent]}
algorithms:
  - {method: [bks_diagonal, xdiag], samples: {search: [2, 30]}, sketch: [gaussian, rademacher]}
