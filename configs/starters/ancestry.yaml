# How few markers assign held-out people to their populations?
task: ancestry
seeds: 10                     # trials of each cell

matrices:                     # people by SNPs, with a label for each person
  - {name: people, generator: genotype, rows: 150, cols: 2000, populations: 3, fst: 0.05,
     coding: binomial}
  # - {name: mine, file: people.bed, labels: people.pop}

algorithms:
  - {method: select_markers, distribution: [uniform, leverage]}

sweep:
  k: 2                        # the principal components
  samples: [10, 30, 100]      # the markers
