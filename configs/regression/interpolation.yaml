seeds: 60
matrices:
  - {name: falling, generator: spectrum, rows: 48, cols: 40, decay: exponential, rate: 0.25,
     field: [real, complex]}
  - {name: kahan, generator: kahan, rows: 12}
algorithms:
  - {method: [pivoted_qr, id_svd]}
  - {name: direct, method: interpolative, sketch: none, pivoting: [greedy, strong]}
  - {name: sketched, method: interpolative, side: [column, row, both]}
sweep: {k: "rows == 12 ? 11 : 5", p: 3}
