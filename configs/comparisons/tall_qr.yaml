# The loss of orthogonality as A grows ill conditioned. Past 1e8 cholesky_qr would break down.
# It takes about 5 seconds.
task: qr
seeds: 20
variables: {kappa: [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7]}
matrices:
  - {name: conditioned, generator: spectrum, rows: 2000, cols: 40, decay: formula,
     sigma: kappa^(-(j - 1)/(cols - 1))}
algorithms:
  - {method: [householder_qr, pivoted_qr, cholesky_qr, rand_cholesky_qr, cqrrpt]}
plots:
  - {x: kappa, y: orthogonality_loss, x_label: condition number of A}
