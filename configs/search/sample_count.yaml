# c = 1/(eps^2 sqrt(delta)) samples are said to suffice for a product.
task: product
variables: {eps: {search: [0.05, 0.99]}}
matrices:
  - {generator: formula, rows: 1, cols: {search: [2, 10]}, entry: 1,
     right: {generator: formula, rows: matrix_cols, cols: 1, entry: "(-1)^i"}}
algorithms:
  - {method: sampled_product, samples: {search: [1, 50]}}
expect:
  - {name: enough_samples, metric: frobenius_scaled, kind: tail, at_most: eps,
     delta: "1 / (samples * eps^2)^2"}
