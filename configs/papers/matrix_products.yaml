# Sampled and sketched products: the exact variance, the tail bounds of Markov and McDiarmid, and
# the matrix Bernstein bound on the spectral error. It takes about 10 seconds.
task: product
seeds: 500
metrics: all
matrices:
  - {name: gram, generator: regression, design: t3, rows: 1000, cols: 30, transpose: true}
algorithms:
  - {method: sampled_product, distribution: optimal}
  - {method: sketched_product, sketch: rademacher}
sweep:
  samples: {from: 16, to: 1024, factor: 4}
plots:
  - {x: samples, y: frobenius_error, statistic: rms,
     bounds: [product_variance, product_markov, product_mcdiarmid, sketched_product_variance]}
  - {x: samples, y: spectral_error, statistic: mean, bounds: product_bernstein}
