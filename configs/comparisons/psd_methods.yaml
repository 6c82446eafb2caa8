# A kernel matrix whose entries are computed on demand. A sketch reads all of it; sampled columns and
# randomly pivoted Cholesky read a few percent.
seeds: 20
matrices:
  - {name: clusters, generator: kernel, rows: 600, points: clusters, clusters: 20, bandwidth: 0.2,
     storage: on_demand}
algorithms:
  - {name: gaussian_nystrom, method: nystrom, p: k}
  - {name: uniform_nystrom, method: nystrom, distribution: uniform, samples: 2*k}
  - {method: rp_cholesky, samples: 2*k}
sweep:
  k: [5, 10, 20, 40]
plots:
  - {x: k, y: trace_error}
  - {x: k, y: passes}
