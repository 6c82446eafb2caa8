# How close does a sketched or sampled problem come to the least residual?
task: least_squares
seeds: 30                     # trials of each cell

matrices:
  - {name: heavy_tails, generator: regression, rows: 2000, cols: 20, design: t3}
  # - {name: mine, file: table.csv, rhs_column: y}   # or rhs: y.csv; lambda adds a ridge

algorithms:
  - {method: sketch_solve, sketch: [gaussian, srht]}
  - {method: sample_solve, distribution: [uniform, leverage]}

sweep:                        # for each algorithm that takes it
  samples: {from: 50, to: 800, factor: 2}
