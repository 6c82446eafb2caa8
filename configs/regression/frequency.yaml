task: frequency
seeds: 60
matrices:
  - {generator: zipf, rows: 300}
algorithms:
  - {method: count_sketch, width: 32, depth: [1, 5, 60]}
