# Johnson-Lindenstrauss distortion for every sketch, with the bound. On points with one nonzero
# coordinate each, the sparse sketches fail and the FJLT, which spreads them first, does not.
task: embedding
seeds: 30
matrix: &matrix {generator: spectrum, rows: 128, cols: 2048, decay: flat}
matrices:
  - {<<: *matrix, name: spread}
  - {<<: *matrix, name: spiky, vectors: identity}
algorithms:
  - method: project
    sketch: [gaussian, rademacher, achlioptas, orthogonal, sparse_sign, countsketch, srht, srft,
             srct, fjlt, uniform]
    nonzeros: 2
sweep:
  samples: {from: 64, to: 1024, factor: 2}
plots:
  - {x: samples, y: max_distortion, color: sketch}
