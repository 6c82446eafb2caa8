seeds: 60
matrices:
  - {name: harmonic, generator: spectrum, rows: 60, psd: true}
algorithms:
  - {method: [range_finder, rsvd, block_krylov, dash_svd, nystrom, interpolative, single_pass_svd]}
sweep: {k: 5, p: 3, precision: float32}
