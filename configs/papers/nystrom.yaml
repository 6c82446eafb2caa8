# A psd kernel matrix from 2k columns or products: Nystrom with a Gaussian sketch or uniform
# columns, and randomly pivoted Cholesky (Chen, Epperly, Tropp and Webber). It takes about 5
# seconds.
seeds: 50
matrices:
  - {name: clusters, generator: kernel, rows: 500, points: clusters, clusters: 30, bandwidth: 0.1}
algorithms:
  - {name: gaussian, method: nystrom, p: k}
  - {name: uniform, method: nystrom, distribution: uniform, samples: 2*k}
  - {method: rp_cholesky, samples: 2*k}
sweep:
  k: [10, 20, 40, 80]
plots:
  - {x: k, y: trace_error}
  - {x: k, y: spectral_error}
