# Methods that choose their own rank: the estimator of Halko, Martinsson and Tropp 2011 stops late,
# and the blocked QB, which knows its Frobenius error, stops in time. It takes about 10 seconds.
seeds: 50
matrices:
  - {name: exponential, generator: spectrum, rows: 400, cols: 300, decay: exponential, rate: 0.1}
algorithms:
  - {method: adaptive_range_finder}
  - {method: adaptive_qb, block: 5}
sweep:
  tolerance: {from: 1e-7, to: 0.1, factor: 100}
plots:
  - {x: tolerance, y: rank}
  - {x: tolerance, y: spectral_error}
