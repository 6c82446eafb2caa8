# The power method and Lanczos against their bounds. With a gap the error falls geometrically, and
# without one as a power of T; Lanczos takes about the square root of the power method's steps.
task: eigen
seeds: 200
matrix: &matrix {generator: spectrum, rows: 1000, psd: true, vectors: hadamard}
matrices:
  - {<<: *matrix, name: gap, decay: polynomial, rate: 0.25}
  - {<<: *matrix, name: no_gap, decay: exponential, rate: 0.001}
algorithms:
  - {method: [power, lanczos]}
sweep:
  iterations: {from: 4, to: 64, factor: 1.5}
plots:
  - {x: iterations, y: eigenvalue_error, bounds: [power_gap_free, power_gap, lanczos_gap_free]}
