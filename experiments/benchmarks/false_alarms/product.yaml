# Identities leave no slack. Under uniform and squared_product they rest on rare terms.
task: product
alpha: 0.01
metrics: [frobenius_error, predicted_error, predicted_variation]
matrices:
  - {generator: regression, rows: 60, cols: 4, design: t3, transpose: true}
algorithms:
  - {method: sampled_product, samples: 4, distribution: [uniform, optimal, squared_product]}
