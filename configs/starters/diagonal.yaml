# How well do a few products with A estimate its diagonal?
task: diagonal
seeds: 100                    # trials of each cell

matrices:                     # square
  - {name: decaying, generator: spectrum, rows: 300, psd: true, rate: 1}
  # - {name: mine, file: mine.mtx}

algorithms:
  - {method: [bks_diagonal, xdiag]}

sweep:
  samples: {from: 12, to: 96, factor: 2}   # the products with A
