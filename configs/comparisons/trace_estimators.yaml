# Hutchinson's error lies on its formula. Hutch++ and XTrace gain on it as the spectrum falls faster.
task: trace
seeds: 200
matrix: &matrix {generator: spectrum, rows: 500, psd: true}
matrices:
  - {<<: *matrix, name: flat, rate: 0.25}
  - {<<: *matrix, name: polynomial, rate: 2}
  - {<<: *matrix, name: exponential, decay: exponential, rate: 0.2}
algorithms:
  - {method: [hutchinson, hutch_pp, xtrace], sketch: rademacher}
sweep:
  samples: {from: 12, to: 192, factor: 2}
plots:
  - {x: samples, y: trace_error, statistic: rms}
