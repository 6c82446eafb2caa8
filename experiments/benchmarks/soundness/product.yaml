task: product
matrices:
  - {name: smooth, generator: spectrum, rows: 4, cols: [16, 23], right: [transpose, vector]}
  - {name: diagonal, generator: spectrum, rows: 16, vectors: identity, rate: [0, 3]}
  - {name: heavy, generator: regression, design: t1, rows: 100, cols: 3, transpose: true,
     right: [transpose, vector]}
  - {name: constant, generator: formula, rows: [1, 3], cols: [1, 2, 16], entry: "1"}
  - {name: scaled, generator: spectrum, rows: 3, cols: 8, spectral_norm: [1e-100, 1e100]}
algorithms:
  - {method: sampled_product, mix: [0, 0.1],
     distribution: [uniform, length_squared, optimal, leverage, approx_leverage, squared_product]}
  - {method: sketched_product,
     sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft, srct,
           fjlt, uniform, sparse_stack, khatri_rao]}
  - {name: replaced, method: sketched_product, sketch: [srht, srft, srct, uniform],
     replacement: true}
sweep:
  samples: [1, 2, 8, 16, 200]
