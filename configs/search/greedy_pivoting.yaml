# Greedy pivoting is said to meet the bound of strong pivoting.
matrices:
  - {generator: kahan, rows: {search: [2, 30]}, cosine: {search: [0.05, 0.95]}}
algorithms:
  - {method: interpolative, sketch: none, k: {search: [1, 29]}}
expect:
  - {name: strong_bound, metric: spectral_ratio, kind: always, at_most: "sqrt(1 + k*(cols-k))"}
