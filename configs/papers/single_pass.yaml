# What one pass over A costs in accuracy: the oversampled core of Tropp, Yurtsever, Udell and Cevher
# 2017 and the fitted core, beside the two-pass range finder. It takes about 5 seconds.
seeds: 50
matrix: &matrix {generator: spectrum, rows: 400, cols: 300}
matrices:
  - {<<: *matrix, name: slow, rate: 1}
  - {<<: *matrix, name: fast, decay: exponential, rate: 0.2}
algorithms:
  - {name: two_passes, method: range_finder}
  - {name: one_pass, method: single_pass_svd, core: [oversampled, fit]}
sweep:
  k: [5, 10, 20, 40]
  p: k
plots:
  - {x: k, y: frobenius_error}
