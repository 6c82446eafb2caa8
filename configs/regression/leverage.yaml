task: leverage
seeds: 60
matrices:
  - {name: uneven, generator: regression, design: t1, rows: 256, cols: 5}
algorithms:
  - {method: exact}
  - {method: fast, sketch: [gaussian, srht], projections: [0, 20]}
