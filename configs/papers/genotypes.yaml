# Principal components of a billion genotypes at two bits each. Five populations give four values
# above the noise, which two power steps find. It takes about 80 seconds, with the reference.
seeds: 1
metrics: [default, singular_value_error]
matrices:
  - {name: people, generator: genotype, rows: 2240, cols: 447143, populations: 5, fst: 0.05,
     coding: binomial}
algorithms:
  - {method: rsvd, k: 10, q: [0, 1, 2]}
plots:
  - {x: q, y: spectral_ratio}
