# The backward error of four solvers as X grows ill conditioned, at the residual norm 1e-3.
# It takes about 5 seconds.
task: least_squares
seeds: 20
variables: {kappa: [1e2, 1e4, 1e6, 1e8, 1e10, 1e12]}
matrices:
  - {name: conditioned, generator: regression, rows: 2000, cols: 50, design: conditioned,
     condition: kappa, beta: 1/sqrt(cols), residual: 1e-3}
algorithms:
  - {method: [iterative_sketching, spir, fossils]}
  - {name: householder_qr, method: exact, householder: true}
metrics: [default, backward_error]
plots:
  - {x: kappa, y: backward_error, x_label: condition number of X, bounds: [],
     colors: {householder_qr: "#009E73", spir: "#CC79A7", fossils: "#0072B2"}}
