seeds: 60
matrices:
  - {name: harmonic, generator: spectrum, rows: 60, cols: 50}
algorithms:
  - {method: dash_svd, q: 3}
  - {method: frequent_directions}
  - {method: [qdeim, arp], basis: [exact, rsvd]}
  - {method: lupp_cx}
  - {method: rsvd, sketch: [sparse_stack, khatri_rao]}
sweep: {k: 5, p: 3}
