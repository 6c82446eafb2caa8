task: linear_system
matrices:
  - {generator: spectrum, rows: {search: [3, 40]}, psd: true, decay: search}
algorithms:
  - {method: cg}
  - {method: nystrom_pcg, k: {search: [1, 20]}, p: {search: [0, 6]}}
sweep:
  mu: {search: [1e-6, 1]}
  max_iterations: {search: [1, 50]}
