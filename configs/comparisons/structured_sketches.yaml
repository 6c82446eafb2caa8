# The sparse and the Kronecker sketches on a generic range, and on one that is spanned by coordinate
# vectors. It takes about 5 seconds.
task: embedding
seeds: 100
matrices:
  - {name: generic, generator: spectrum, rows: 1024, cols: 20, decay: flat}
  - {name: coordinates, generator: spectrum, rows: 1024, cols: 20, decay: flat, vectors: identity}
  - {name: one_coordinate, generator: spectrum, rows: 1024, cols: 1, vectors: identity}
algorithms:
  - {method: subspace, sketch: [gaussian, countsketch, sparse_stack, khatri_rao]}
sweep: {samples: [40, 80, 160, 320, 640]}
plots:
  - {x: samples, y: smallest_stretch, statistic: min, y_scale: linear,
     colors: {gaussian: "#0072B2", countsketch: "#D55E00", sparse_stack: "#009E73", khatri_rao: "#CC79A7"}}
