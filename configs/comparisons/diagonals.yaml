# The diagonal from products with vectors, with and without deflation. It takes about 5 seconds.
task: diagonal
seeds: 100
psd: &psd {generator: spectrum, rows: 300, psd: true}
matrices:
  - {<<: *psd, name: slow_decay, rate: 0.25}
  - {<<: *psd, name: fast_decay, rate: 2}
algorithms:
  - {method: bks_diagonal, sketch: [rademacher, gaussian]}
  - {method: xdiag}
sweep: {samples: [8, 16, 32, 64, 128]}
plots:
  - {x: samples, y: diagonal_relative}
