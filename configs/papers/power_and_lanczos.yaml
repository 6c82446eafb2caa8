# Kuczynski and Wozniakowski: with no gap, the error of the power method falls as 1/T and that of
# Lanczos as 1/T^2. It takes about 5 seconds.
task: eigen
seeds: 200
matrices:
  - {name: no_gap, generator: spectrum, rows: 8192, psd: true, vectors: identity,
     decay: exponential, rate: 2e-4}
algorithms:
  - {method: [power, lanczos], iterations: {from: 4, to: 64, factor: 2}}
plots:
  - {x: iterations, y: eigenvalue_error, statistic: mean, bounds: [power_gap_free, lanczos_gap_free]}
