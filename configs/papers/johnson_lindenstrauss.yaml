# The Johnson-Lindenstrauss lemma: the distortion grows with the root of the logarithm of the number
# of points. It takes about 10 seconds.
task: embedding
seeds: 60
matrices:
  - {name: orthogonal, generator: spectrum, rows: {from: 8, to: 512, factor: 4}, cols: 1024,
     decay: flat}
algorithms:
  - {method: project, sketch: [gaussian, rademacher, achlioptas], samples: 512}
plots:
  - {x: rows, y: max_distortion}
