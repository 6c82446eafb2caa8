matrices:
  - {generator: spectrum, rows: {search: [3, 40]}, psd: true, decay: search,
     vectors: [haar, coherent, identity]}
algorithms:
  - {method: nystrom, p: {search: [0, 8]}, q: {search: [0, 2]}, krylov: [false, true],
     sketch: [gaussian, countsketch]}
  - {method: [rp_cholesky, greedy_cholesky, block_rp_cholesky, accelerated_rp_cholesky],
     samples: {search: [1, 30]}}
sweep:
  k: {search: [1, 8]}
