# How fast does an iteration find the top eigenvector?
task: eigen
seeds: 50                     # trials of each cell

matrices:                     # symmetric and positive semidefinite
  - {name: small_gap, generator: spectrum, rows: 300, psd: true, rate: 0.1}
  # - {name: mine, file: samples.csv, covariance: true}   # the PCA of the rows

algorithms:
  - {method: [power, lanczos]}

sweep:
  iterations: {from: 4, to: 32, factor: 2}
