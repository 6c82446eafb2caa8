task: product
matrices:
  - {generator: spectrum, rows: {search: [1, 10]}, cols: {search: [2, 30]}, decay: search,
     vectors: [haar, coherent, identity]}
algorithms:
  - {method: sampled_product, distribution: [uniform, length_squared, optimal, squared_product]}
  - {method: sketched_product, sketch: [gaussian, rademacher, orthogonal, sparse_sign, countsketch, srht, srct, uniform]}
sweep:
  samples: {search: [1, 100]}
