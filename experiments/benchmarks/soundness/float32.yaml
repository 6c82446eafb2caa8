matrices:
  - {name: smooth, generator: spectrum, rows: 32, cols: [20, 40]}
  - {name: gap, generator: spectrum, rows: 24, psd: true, decay: formula,
     sigma: "j <= 4 ? 1 : 1e-3", vectors: [haar, identity]}
  - {name: flat, generator: spectrum, rows: 16, decay: flat}
  - {name: steep, generator: spectrum, rows: 20, psd: true, decay: exponential, rate: [1, 4]}
  - {name: exact_rank, generator: spectrum, rows: 16, psd: true, rank: 4, vectors: [haar, coherent]}
  - {name: scaled, generator: spectrum, rows: 16, spectral_norm: [1e-25, 1e25]}
  - {generator: kernel, rows: 40, points: clusters, bandwidth: [0.05, 1]}
algorithms:
  - {method: [range_finder, rsvd, block_krylov, dash_svd, nystrom], q: [0, 2], krylov: [false, true]}
  - {method: [single_pass_svd, three_sketch_svd, generalized_nystrom, svd]}
  - {method: [interpolative, id_svd], pivoting: [greedy, strong]}
  - {name: sampled, method: nystrom, distribution: [uniform, ridge_leverage]}
  - {method: [adaptive_range_finder, adaptive_qb], tolerance: [1e-2, 1e-5, 1e-9]}
sweep:
  precision: float32
  k: [1, 4, 16]
  p: [0, 4]
  sketch: [gaussian, countsketch, srht, srft]
