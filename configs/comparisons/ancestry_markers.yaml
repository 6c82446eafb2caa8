# A few SNPs picked by their leverage tell populations apart far sooner than SNPs picked uniformly.
# For your own data: --matrix people.bed --set matrices.1.labels=people.pop
task: ancestry
seeds: 10
matrices:
  - {name: people, generator: genotype, rows: 300, cols: 5000, populations: 4, fst: 0.05,
     coding: binomial}
algorithms:
  - {name: uniform, method: select_markers, distribution: uniform}
  - {name: leverage, method: select_markers, distribution: leverage}
  - {name: top_leverage, method: select_markers, distribution: leverage, top: true}
sweep:
  k: 3
  samples: [10, 20, 50, 100, 200]
