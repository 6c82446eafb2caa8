# sketch_precondition is as accurate as LAPACK up to condition number 1e12, with a small residual or
# a large one, in a number of steps that does not grow. sketch_solve is not.
task: least_squares
seeds: 20
matrices:
  - {name: conditioned, generator: regression, rows: 4000, cols: 50, design: conditioned,
     condition: {from: 1e2, to: 1e12, factor: 100}, noise: [1e-12, 1e-6, 1]}
algorithms:
  - {name: lapack, method: exact}
  - {method: sketch_precondition}
  - {method: sketch_solve, sketch: sparse_sign, samples: 12*cols}
plots:
  - {x: matrix_condition, y: solution_relative}
  - {x: matrix_condition, y: iterations}
