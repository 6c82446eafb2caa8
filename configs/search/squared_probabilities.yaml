# Probabilities by a_j^2 b_j^2 are said to meet the bound of the optimal ones. The excess lies in
# rare draws, so the claim is on the exact variance.
task: product
matrices:
  - {generator: spectrum, rows: {search: [2, 20]}, vectors: identity, decay: search}
algorithms:
  - {method: sampled_product, distribution: squared_product, samples: {search: [1, 20]}}
expect:
  - {name: optimal_variance, metric: predicted_error, squared: true, kind: always,
     at_most: "(frobenius_norm * right_frobenius)^2 / samples"}
