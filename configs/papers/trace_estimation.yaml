# Hutchinson's estimator has the error c^-1/2 on any matrix; Hutch++ and XTrace have 1/c on this
# one, their hard case. It takes about 10 seconds.
task: trace
seeds: 200
matrices:
  - {name: harmonic, generator: spectrum, rows: 1000, psd: true, rate: 1}
algorithms:
  - {method: [hutchinson, hutch_pp, xtrace], sketch: rademacher,
     samples: {from: 12, to: 192, factor: 2}}
plots:
  - {x: samples, y: trace_error, statistic: rms}
