task: linear_system
seeds: 40
matrices:
  - {name: falling, generator: spectrum, rows: 80, psd: true, rate: 2}
algorithms:
  - {method: cg, tolerance: 1e-2}
  - {method: nystrom_pcg, k: 10, tolerance: 1e-4}
sweep: {mu: 1e-3}
