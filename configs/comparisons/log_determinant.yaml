# log det A by Lanczos quadrature from 480 products, split between the probes and the steps from each.
# It takes about 10 seconds.
task: trace
seeds: 100
matrices:
  - {name: condition_1e4, generator: spectrum, rows: 300, psd: true, decay: formula,
     sigma: 10^(-4*(j - 1)/(rows - 1))}
algorithms:
  - {method: lanczos_quadrature, samples: 480, sketch: [gaussian, rademacher]}
sweep: {steps: [3, 6, 12, 24, 48, 96, 240]}
plots:
  - {x: steps, y: trace_relative}
