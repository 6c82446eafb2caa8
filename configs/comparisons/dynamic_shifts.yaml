# Three ways to spend q power steps on a spectrum that falls slowly, each at 2q + 2 passes.
# It takes about 10 seconds.
seeds: 30
matrices:
  - {name: slow_decay, generator: spectrum, rows: 600, rate: 0.25}
algorithms:
  - {method: [rsvd, dash_svd, block_krylov]}
sweep: {k: 20, p: 10, q: [0, 1, 2, 4, 6, 8, 12]}
metrics: [default, per_vector_error]
plots:
  - {x: q, y: per_vector_error, x_scale: linear, y_scale: log}
