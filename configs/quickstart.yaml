# How close does the randomized SVD come to the best rank-k error, and do the bounds of
# Halko, Martinsson and Tropp hold? On four kinds of matrix.
name: quickstart
task: low_rank
seeds: 30

matrices:
  - {name: slow_decay, generator: spectrum, rows: 600, cols: 400, decay: polynomial, rate: 1}
  - {name: matern_kernel, generator: kernel, kernel: matern, bandwidth: 0.3, rows: 500}
  - {name: genotypes, generator: genotype, rows: 200, cols: 1000, populations: 6, fst: 0.2,
     center: true}
  - {name: hostile, generator: hadamard_hostile, variant: coupon, rows: 512, rank: 16}

algorithms:
  - {name: gaussian, method: rsvd, sketch: gaussian, q: [0, 1]}
  - {name: hadamard, method: rsvd, sketch: srht}

sweep:
  k: [2, 4, 8, 16, 24, 32]
  p: 10
