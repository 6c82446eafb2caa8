metrics: [default, loo_error]
matrices:
  - {name: smooth, generator: spectrum, rows: 24, cols: 32, field: [real, complex]}
  - {name: gap, generator: spectrum, rows: 40, cols: 16, decay: formula, sigma: "j <= 4 ? 1 : 1e-3",
     vectors: [haar, identity]}
  - {name: steep, generator: spectrum, rows: 30, cols: 20, decay: exponential, rate: [1, 4]}
  - {name: exact_rank, generator: spectrum, rows: 20, rank: 4, vectors: [haar, coherent]}
  - {name: scaled, generator: spectrum, rows: 16, decay: flat, spectral_norm: [1e-100, 1e100]}
  - {generator: term_document, rows: 40, cols: 16, topics: 3}
  - {generator: kahan, rows: 16}
  - {generator: column_hostile, cols: 16, rank: 4}
  - {generator: hadamard_hostile, rows: 16, cols: 64, rank: 4}
algorithms:
  - {method: [range_finder, single_pass_svd, three_sketch_svd, generalized_nystrom], p: [0, 5]}
  - {name: fit, method: single_pass_svd, core: fit, p: 2}
  - {method: [rsvd, block_krylov], p: 2, q: 1}
sweep:
  k: [1, 4, 15]
  sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft, srct,
           fjlt, uniform, sparse_stack, khatri_rao]
