task: diagonal
seeds: 100
matrices:
  - {name: harmonic, generator: spectrum, rows: 60}
algorithms:
  - {method: [bks_diagonal, xdiag], samples: 16, sketch: [rademacher, gaussian]}
