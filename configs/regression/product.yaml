task: product
seeds: 100
matrices:
  - {name: uneven, generator: regression, design: t3, rows: 200, cols: 10, transpose: true,
     right: [transpose, vector]}
algorithms:
  - {method: sampled_product, distribution: [uniform, length_squared, optimal, leverage]}
  - {method: sketched_product, sketch: [gaussian, countsketch]}
sweep: {samples: 200}
