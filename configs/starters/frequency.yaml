# How well does a table of counters estimate each entry of a vector?
task: frequency
seeds: 30                     # trials of each cell

matrices:                     # one column of frequencies
  - {name: words, generator: zipf, rows: 5000}
  # - {name: mine, file: counts.csv}

algorithms:
  - {method: count_sketch, depth: [1, 5]}   # the rows whose median is taken

sweep:
  width: {from: 32, to: 512, factor: 2}     # the counters in a row
