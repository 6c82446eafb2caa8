# A bound on the power method that circulates with a stray factor gamma.
task: eigen
matrices:
  - {generator: spectrum, rows: {search: [2, 30]}, psd: true, decay: search}
algorithms:
  - {method: power, iterations: {search: [1, 20]}}
expect:
  - {name: gap_factor, metric: eigenvalue_error, kind: mean,
     at_most: "1.254 * sqrt(cols) * gamma * exp(-iterations * gamma)"}
