seeds: 60
matrices:
  - {name: falling, generator: spectrum, rows: 48, cols: 40, decay: exponential, rate: 0.25}
  - {name: steep, generator: spectrum, rows: 40, cols: 32, decay: exponential, rate: 4}
  - {name: walsh, generator: hadamard_hostile, variant: aligned, rows: 32, cols: 128, rank: 5}
algorithms:
  - {method: svd}
  - {method: range_finder,
     sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft,
              srct, fjlt, uniform]}
  - {method: rsvd, q: [0, 1], stabilizer: [qr, lu]}
  - {method: block_krylov, q: 1}
  - {method: single_pass_svd, core: [oversampled, fit_leading]}
  - {method: adaptive_range_finder, tolerance: 0.5}
  - {method: adaptive_qb, tolerance: 0.05, block: 4}
sweep: {k: 5, p: 3}
