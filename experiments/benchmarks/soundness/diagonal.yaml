task: diagonal
matrices:
  - {name: smooth, generator: spectrum, rows: [16, 23], psd: [true, false]}
  - {name: diagonal, generator: spectrum, rows: 16, psd: true, vectors: identity, rate: [0, 3]}
  - {name: exact_rank, generator: spectrum, rows: [16, 100], psd: true, rank: [1, 5], rate: [0, 8]}
  - {name: steep, generator: spectrum, rows: 30, psd: true, decay: exponential, rate: 4}
  - {name: constant, generator: formula, rows: [1, 16], entry: "1"}
  - {name: scaled, generator: spectrum, rows: 16, psd: true, rank: 2,
     spectral_norm: [1e-100, 1e100]}
algorithms:
  - {method: [bks_diagonal, xdiag]}
sweep:
  samples: [3, 6, 12, 16]
  sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft, srct,
           fjlt, uniform, sparse_stack, khatri_rao]
