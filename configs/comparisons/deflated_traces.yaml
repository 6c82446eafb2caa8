# The estimators of the trace of a psd matrix. The two that use a Nystrom approximation take one pass.
# It takes about 5 seconds.
task: trace
seeds: 100
matrices:
  - {name: exponential, generator: spectrum, rows: 400, psd: true, decay: exponential, rate: 0.2}
algorithms:
  - {method: [hutchinson, hutch_pp, nystrom_pp, xtrace, xnystrace]}
sweep: {samples: [12, 24, 48, 72, 96]}
plots:
  - {x: samples, y: trace_relative, x_scale: linear, y_scale: log}
