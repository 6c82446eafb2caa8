# The range finder has rank k + p, so it is said never to be worse than sigma_{k+1}.
matrices:
  - {generator: spectrum, rows: {search: [3, 60]}, decay: search}
algorithms:
  - {method: range_finder, k: {search: [1, 10]}, p: {search: [1, 10]}}
expect:
  - {name: never_worse, metric: spectral_error, kind: always, at_most: sigma_k1}
