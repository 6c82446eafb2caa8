# Five rules that pick k columns. The first three interpolate in the leading right singular vectors,
# and the other two project on their columns. It takes about 5 seconds.
seeds: 50
matrices:
  - {name: quadratic_decay, generator: spectrum, rows: 200, cols: 300, rate: 2}
algorithms:
  - {method: [deim, qdeim, arp, lupp_cx, pivoted_qr]}
sweep: {k: [2, 4, 8, 16, 32]}
plots:
  - {x: k, y: frobenius_ratio}
