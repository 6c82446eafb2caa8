# With a step of 1/t the error of Oja's method falls as 1/T. With a constant one it stops at a floor
# in proportion to the step.
task: eigen
seeds: 30
matrices:
  - {name: spike, generator: spiked, rows: 5000, cols: 20, strength: 2, covariance: true}
algorithms:
  - {name: decaying, method: oja, step: 1/t, rate: 1}
  - {name: constant, method: oja, step: constant, rate: [0.01, 0.001]}
sweep:
  iterations: {from: 100, to: 1e6, factor: 10}
plots:
  - {x: iterations, y: eigenvalue_error}
