# Kernel ridge regression by conjugate gradients, plain and with Nystrom preconditioners of three
# ranks. It takes about 5 seconds.
task: linear_system
seeds: 10
matrices:
  - {name: gaussian_kernel, generator: kernel, rows: 600, dimension: 3, bandwidth: 0.4}
algorithms:
  - {method: cg}
  - {method: nystrom_pcg, k: [20, 60, 140]}
sweep: {mu: 1e-3}
metrics: [default, energy_error_history]
plots:
  - {x: index, y: energy_error_history, x_label: step, x_scale: linear, y_scale: log, band: none}
