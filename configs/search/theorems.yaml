# How tight are the theorems on the Gaussian methods? Name one, as in --claim cut_expected.
matrices:
  - {generator: spectrum, rows: {search: [10, 200]}, psd: true, decay: search}
algorithms:
  - {method: [range_finder, rsvd, nystrom], k: {search: [1, 20]}, p: {search: [2, 10]}}
