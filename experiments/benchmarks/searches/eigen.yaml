task: eigen
matrices:
  - {generator: spectrum, rows: {search: [2, 60]}, psd: true, decay: search}
algorithms:
  - {method: [power, lanczos], iterations: {search: [0, 30]}}
