# Sampled matrix-vector, matrix-matrix and Gram products. The measured error lies on the exact
# formula for every distribution, is lowest for `optimal`, and falls as 1/sqrt(samples).
task: product
seeds: 1000
metrics: [frobenius_error, predicted_error, predicted_variation, beta]

matrix: &matrix {generator: term_document, rows: 60, cols: 200, length: 30, exponent: 0.7,
                 transpose: true}
matrices:
  - {<<: *matrix, name: matrix_vector, right: vector}
  - {<<: *matrix, name: matrix_matrix, right: {generator: regression, design: t3, rows: 60, cols: 20}}
  - {<<: *matrix, name: gram}

algorithms:
  - method: sampled_product
    distribution: [uniform, length_squared, leverage, approx_leverage, sqrt_leverage,
                   ridge_leverage, optimal, squared_product]
sweep:
  k: 10
  samples: [16, 64, 256, 1024]
plots:
  - {x: samples, y: frobenius_error, color: distribution, statistic: rms, bounds: product_variance}
