# Tropp 2011: the SRHT needs more samples than a Gaussian sketch only on matrices made to defeat it,
# and far fewer than its theorem asks for, which the last point meets. It takes about a minute.
seeds: 30
metrics: [spectral_error, frobenius_error, sigma_k1, spectral_ratio]
matrices:
  - {name: generic, generator: spectrum, rows: 2048, decay: step, knee: 8, floor: 1e-3}
  - {name: coupon, generator: hadamard_hostile, variant: coupon, rows: 2048, rank: 8, floor: 1e-3}
algorithms:
  - {method: range_finder, k: 8, sketch: [gaussian, srht], p: [2, 4, 8, 16, 32, 64]}
  - {name: theorem, method: range_finder, k: 8, sketch: srht, p: 1120}
plots:
  - {x: p, y: spectral_error}
