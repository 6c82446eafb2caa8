# Sketch and solve: the excess residual of a Gaussian sketch is known exactly, and the SRHT and
# leverage sampling follow it. Preconditioning removes it. It takes about 10 seconds.
task: least_squares
seeds: 100
metrics: all
matrices:
  - {name: t3, generator: regression, design: t3, rows: 4096, cols: 10}
algorithms:
  - {method: sketch_solve, sketch: [gaussian, srht]}
  - {method: sample_solve, distribution: leverage}
  - {method: sketch_precondition}
sweep:
  samples: {from: 20, to: 1280, factor: 2}
plots:
  - {x: samples, y: excess_residual, statistic: rms, where: {method: [sketch_solve, sample_solve]}}
  - {x: samples, y: conditions_met, statistic: mean, where: {method: [sketch_solve, sample_solve]}}
  - {x: samples, y: iterations, where: {method: sketch_precondition}}
