task: embedding
seeds: 60
matrices:
  - {name: points, generator: spectrum, rows: 20, cols: 256, decay: flat, vectors: [haar, identity]}
algorithms:
  - {method: project, samples: 128, sketch: [gaussian, achlioptas, sparse_sign, fjlt]}
