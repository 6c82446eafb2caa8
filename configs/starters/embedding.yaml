# How much does a random projection distort the distances between points?
task: embedding
seeds: 30                     # trials of each cell

matrices:                     # a row is a point
  - {name: points, generator: spectrum, rows: 64, cols: 1024, decay: flat}
  # - {name: mine, file: points.csv}

algorithms:
  - {method: project, sketch: [gaussian, sparse_sign, srht]}

sweep:
  samples: {from: 64, to: 512, factor: 2}   # the dimension after the projection
