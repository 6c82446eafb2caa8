task: trace
matrices:
  - {generator: spectrum, rows: {search: [2, 40]}, psd: true, decay: search, vectors: [haar, identity]}
algorithms:
  - {method: [hutchinson, hutch_pp, xtrace, xnystrace, nystrom_pp], samples: {search: [1, 30]},
     sketch: [gaussian, rademacher, countsketch]}
