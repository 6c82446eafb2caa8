# Sparse PCA finds its spike once the samples pass a multiple of sparsity^2 log(d), and that
# multiple hardly depends on d. It takes about 30 seconds.
task: eigen
seeds: 1
metrics: [planted_sine, support_recovered]
matrices:
  - {name: spike, generator: spiked, cols: [250, 1000, 4000], strength: 1, sparsity: 4,
     sample_ratio: {from: 0.5, to: 8, factor: 2}, rows: "ceil(sample_ratio * sparsity^2 * log(cols))",
     seed: {from: 1, to: 12}, covariance: true}
algorithms:
  - {method: truncated_power, sparsity: matrix_sparsity, iterations: 20}
plots:
  - {x: matrix_sample_ratio, y: support_recovered, color: cols, facet: algorithm, pool: matrix_seed}
