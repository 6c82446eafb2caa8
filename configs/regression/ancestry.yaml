task: ancestry
seeds: 40
matrices:
  - {generator: genotype, rows: 60, cols: 300, coding: binomial, missing: 0.02}
algorithms:
  - {method: select_markers, k: 2, samples: 10, distribution: [uniform, leverage]}
