# The randomized Hadamard transform flattens the leverage scores, however uneven they were.
task: leverage
seeds: 50
matrices:
  - {name: rows, generator: regression, rows: {from: 256, to: 16384, factor: 4}, cols: 20,
     design: [gaussian, t3, t1]}
algorithms:
  - {method: exact}
plots:
  - {x: rows, y: [coherence, hadamard_coherence]}
