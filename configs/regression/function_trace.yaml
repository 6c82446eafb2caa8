task: trace
seeds: 100
matrices:
  - {name: harmonic, generator: spectrum, rows: 60, psd: true}
algorithms:
  - {method: nystrom_pp}
  - {method: lanczos_quadrature, steps: 6, function: [log, inverse, sqrt, exp]}
sweep: {samples: 24}
