# Drineas, Kannan and Mahoney: sampling by squared length has an additive error, so it needs many
# more samples where the optimal error is a small part of ||A||_F. It takes about 20 seconds.
seeds: 50
matrices:
  - {name: documents, generator: term_document, rows: 600, cols: 400}
  - {name: steep, generator: spectrum, rows: 300, cols: 400, decay: exponential, rate: 0.7,
     vectors: coherent}
algorithms:
  - {method: linear_time_svd}
  - {method: cx, distribution: length_squared, truncate: true}
  - {method: cur, distribution: length_squared, core: sampled, row_samples: "ceil(samples^(2/3))"}
sweep:
  k: 10
  samples: {from: 20, to: 1280, factor: 4}
plots:
  - {x: samples, y: frobenius_error}
  - {x: samples, y: spectral_error}
