matrices:
  - {generator: spectrum, rows: {search: [4, 60]}, cols: {search: [4, 40]}, decay: search,
     vectors: [haar, identity]}
algorithms:
  - {method: [range_finder, rsvd, block_krylov, dash_svd], q: {search: [0, 3]}}
  - {method: [single_pass_svd, three_sketch_svd, generalized_nystrom, interpolative, id_svd]}
sweep:
  k: {search: [1, 10]}
  p: {search: [0, 10]}
  sketch: [gaussian, rademacher, countsketch, srht]
