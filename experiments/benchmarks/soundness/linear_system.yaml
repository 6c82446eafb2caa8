task: linear_system
matrices:
  - {name: smooth, generator: spectrum, rows: [1, 40], psd: true, rate: [0, 1, 4]}
  - {name: gap, generator: spectrum, rows: 24, psd: true, decay: formula,
     sigma: "j <= 4 ? 1 : 1e-3", vectors: [haar, identity]}
  - {name: exact_rank, generator: spectrum, rows: 16, psd: true, rank: 4}
  - {generator: kernel, rows: 60, points: clusters, bandwidth: [0.05, 1]}
algorithms:
  - {method: cg}
  - {method: nystrom_pcg, k: [1, 4, 16], p: [0, 4], sketch: [gaussian, countsketch]}
sweep:
  mu: [1, 1e-4, 1e-9]
  tolerance: [1e-3, 0]
  max_iterations: [3, 200]
