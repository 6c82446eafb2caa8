# scikit-learn's randomized_svd beside the built-in one, under the same guarantees.
# Run it with --allow-external.
seeds: 50
matrices:
  - {name: slow, generator: spectrum, rows: 200, cols: 150, rate: 0.5}
  - {name: documents, generator: term_document, rows: 300, cols: 100}
algorithms:
  - {name: sklearn, method: external, judge_as: rsvd, command: [python3, sklearn_worker.py]}
  - {name: built_in, method: rsvd}
sweep:
  k: [5, 10, 20]
  q: [0, 2]
plots:
  - {x: k, y: spectral_ratio}
