# The truncated power method finds a sparse spike once the samples pass a multiple of
# sparsity^2 log(d). Plain PCA stays nearly orthogonal to it, with fewer samples than dimensions.
task: eigen
seeds: 1
metrics: [planted_sine, support_recovered]
matrices:
  - name: spike
    generator: spiked
    cols: 2000
    strength: 1
    sparsity: [3, 5]
    sample_ratio: {from: 0.25, to: 8, factor: 2}
    rows: "ceil(sample_ratio * sparsity^2 * log(cols))"
    seed: {from: 1, to: 10}
    covariance: true
algorithms:
  - {name: plain, method: lanczos, iterations: 60}
  - {name: sparse, method: truncated_power, sparsity: matrix_sparsity, iterations: 20}
plots:
  - {x: matrix_sample_ratio, y: planted_sine, facet: matrix_sparsity, pool: matrix_seed}
  - {x: matrix_sample_ratio, y: support_recovered, facet: matrix_sparsity, pool: matrix_seed}
