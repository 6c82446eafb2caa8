# How close do leverage scores from a sketch come to the exact ones?
task: leverage
seeds: 30                     # trials of each cell

matrices:                     # each row gets a score
  - {name: heavy_tails, generator: regression, rows: 2048, cols: 10, design: t3}
  # - {name: mine, file: mine.csv}

algorithms:
  - {method: fast, sketch: [srht, sparse_sign]}

sweep:
  samples: {from: 64, to: 1024, factor: 2}   # the rows of the sketch
