# scipy.linalg.interpolative beside the built-in column ID. Run it with --allow-external.
seeds: 50
matrices:
  - {name: falling, generator: spectrum, rows: 200, cols: 150, decay: exponential, rate: 0.3,
     field: [real, complex]}
algorithms:
  - {name: scipy, method: external, judge_as: interpolative, command: [python3, scipy_worker.py]}
  - {name: built_in, method: interpolative}
sweep:
  k: [5, 10, 20]
  sketch: [none, srft]
  p: 8
plots:
  - {x: k, y: spectral_ratio}
