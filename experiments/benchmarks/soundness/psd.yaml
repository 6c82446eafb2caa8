metrics: [default, negative_eigenvalue]
matrices:
  - {name: smooth, generator: spectrum, rows: 32, psd: true, field: [real, complex]}
  - {name: gap, generator: spectrum, rows: 24, psd: true, decay: formula,
     sigma: "j <= 4 ? 1 : 1e-3", vectors: [haar, identity]}
  - {name: steep, generator: spectrum, rows: 20, psd: true, decay: exponential, rate: [1, 4]}
  - {name: exact_rank, generator: spectrum, rows: 16, psd: true, rank: 4, vectors: [haar, coherent]}
  - {name: scaled, generator: spectrum, rows: 16, psd: true, spectral_norm: [1e-100, 1e100]}
  - {generator: kernel, rows: 40, points: clusters, bandwidth: [0.05, 1]}
  - {generator: laplacian, grid: 4}
algorithms:
  - {name: sketched, method: nystrom, p: [0, 2, 6],
     sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft, srct,
           fjlt, uniform, sparse_stack, khatri_rao]}
  - {name: sampled, method: nystrom, distribution: [uniform, length_squared, ridge_leverage]}
  - {name: powers, method: nystrom, p: [0, 2], q: [1, 3], krylov: [false, true],
     sketch: [gaussian, countsketch]}
  - {method: [block_rp_cholesky, accelerated_rp_cholesky], samples: [k, 4*k], block: [1, 3, 50]}
  - {method: [rp_cholesky, greedy_cholesky, uniform_cholesky], samples: [k, k + 1, 4*k]}
sweep:
  k: [1, 4, 16]
  truncate: [false, true]
