matrices:
  - {name: smooth, generator: spectrum, rows: 32, cols: [20, 40], field: [real, complex]}
  - {name: gap, generator: spectrum, rows: 24, psd: true, decay: formula,
     sigma: "j <= 4 ? 1 : 1e-3", vectors: [haar, identity]}
  - {name: flat, generator: spectrum, rows: 16, decay: flat}
  - {name: steep, generator: spectrum, rows: 20, psd: true, decay: exponential, rate: [1, 4]}
  - {name: exact_rank, generator: spectrum, rows: 16, psd: true, rank: 4, vectors: [haar, coherent]}
  - {name: scaled, generator: spectrum, rows: 16, spectral_norm: [1e-100, 1e100]}
  - {generator: kernel, rows: 40, points: clusters, bandwidth: [0.05, 1]}
  - {generator: column_hostile, cols: 16, rank: 4}
algorithms:
  - {method: dash_svd, p: [0, 1, 6], q: [1, 8], sketch: [gaussian, countsketch]}
  - {method: frequent_directions, p: [0, 1, 6]}
  - {method: [qdeim, arp], basis: [exact, rsvd], p: [0, 4]}
  - {method: lupp_cx, sketch: [gaussian, sparse_stack, uniform]}
  - {method: fourier_features, samples: [2, 4*k]}
sweep:
  k: [1, 4, 16]
