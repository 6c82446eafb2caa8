task: leverage
matrices:
  - {generator: spectrum, rows: {search: [10, 80]}, cols: {search: [1, 6]}, decay: search,
     vectors: [haar, coherent]}
algorithms:
  - {method: fast, samples: {search: [2, 100]}, projections: {search: [0, 30]}, sketch: [gaussian, srht]}
  - {method: exact}
