matrices:
  - {generator: spectrum, rows: {search: [3, 30]}, decay: search, vectors: [haar, coherent, identity]}
algorithms:
  - {method: [cx, adaptive_cx, cur, linear_time_svd], distribution: [uniform, length_squared, leverage]}
  - {method: [volume_cx, dual_set_cx, pivoted_qr, svd, deim, qdeim, arp, lupp_cx, frequent_directions]}
sweep:
  k: {search: [1, 6]}
  samples: {search: [1, 60]}
