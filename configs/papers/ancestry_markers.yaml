# The SNPs of the highest leverage tell populations apart with a fraction of the markers that a
# uniform choice needs. It takes about 10 seconds.
task: ancestry
seeds: 10
matrices:
  - {name: people, generator: genotype, rows: 300, cols: 4000, populations: 3, fst: [0.03, 0.1],
     coding: binomial}
algorithms:
  - {name: uniform, method: select_markers, distribution: uniform}
  - {name: top_leverage, method: select_markers, distribution: leverage, top: true}
sweep:
  k: 2
  samples: {from: 5, to: 320, factor: 2}
plots:
  - {x: samples, y: accuracy}
