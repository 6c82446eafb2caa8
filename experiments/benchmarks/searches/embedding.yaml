task: embedding
matrices:
  - {generator: spectrum, rows: {search: [2, 60]}, cols: {search: [1, 30]}, decay: search,
     vectors: [haar, identity]}
algorithms:
  - {method: [project, subspace], samples: {search: [1, 200]}, sketch: [gaussian, rademacher, orthogonal, sparse_sign, countsketch, srht, srct, uniform]}
