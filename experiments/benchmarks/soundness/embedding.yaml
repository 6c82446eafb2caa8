task: embedding
matrices:
  - {name: rows, generator: regression, design: [gaussian, t1], rows: [16, 200], cols: [1, 5]}
  - {name: ill, generator: regression, design: conditioned, condition: [1e6, 1e12], rows: 64,
     cols: 5}
  - {name: deficient, generator: spectrum, rows: 40, cols: 6, rank: 3, vectors: [haar, identity]}
  - {name: points, generator: spectrum, rows: [2, 10], cols: [16, 200], decay: flat,
     vectors: [haar, identity]}
algorithms:
  - {method: [project, subspace]}
sweep:
  samples: [1, 5, 16, 100]
  sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft, srct,
           fjlt, uniform, sparse_stack, khatri_rao]
