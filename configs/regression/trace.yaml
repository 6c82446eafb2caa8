task: trace
seeds: 100
matrices:
  - {name: falling, generator: spectrum, rows: 100, psd: true, rate: [0.5, 2]}
algorithms:
  - {method: [hutchinson, hutch_pp, xtrace], samples: 24, sketch: [gaussian, rademacher]}
