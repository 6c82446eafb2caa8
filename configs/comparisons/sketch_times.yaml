# The time to draw a sketch and apply it to the rows of a 1024 x 4096 matrix, against its size l.
# The Gaussian's grows with l, and the others' hardly do. Run it with --threads 1.
task: embedding
seeds: 9
metrics: mean_distortion
matrices:
  - {name: points, generator: regression, rows: 1024, cols: 4096}
algorithms:
  - {method: project, sketch: [gaussian, srht, srft, sparse_sign, countsketch],
     samples: {from: 8, to: 512, factor: 2}}
plots:
  - {x: samples, y: seconds, color: sketch, statistic: median}
