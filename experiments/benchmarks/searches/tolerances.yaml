matrices:
  - {generator: spectrum, rows: {search: [3, 30]}, decay: search, vectors: [haar, identity]}
algorithms:
  - {method: [adaptive_range_finder, adaptive_qb], tolerance: {search: [1e-6, 0.9]}}
  - {method: sparsify, weighting: [uniform, squared], fraction: {search: [0.05, 1]}, k: {search: [1, 4]}}
