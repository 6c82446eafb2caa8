# Projection, interpolative and sampling methods, each cut to rank k, with the passes that they take.
seeds: 20
matrices:
  - {name: slow_decay, generator: spectrum, rows: 400, cols: 300, rate: 0.5}
  - {name: documents, generator: term_document, rows: 1000, cols: 300}
  - {name: kernel, generator: kernel, rows: 300, kernel: matern}
algorithms:
  - {method: rsvd}
  - {method: block_krylov, q: 1}
  - {method: single_pass_svd, truncate: true}
  - {method: interpolative}
  - {method: linear_time_svd}
  - {name: leverage_cx, method: cx, distribution: leverage, truncate: true}
  - {method: adaptive_cx, samples: 2*k, truncate: true}
sweep:
  k: [5, 10, 20, 40]
plots:
  - {x: k, y: frobenius_ratio}
  - {x: k, y: passes}
