# A Gaussian kernel on clustered points, approximated at one rank from columns, from a sketch, and from
# features that read no entry. It takes about 10 seconds.
seeds: 20
matrices:
  - {name: clusters, generator: kernel, rows: 800, points: clusters, clusters: 20, bandwidth: 0.15}
algorithms:
  - {method: [rp_cholesky, fourier_features], k: width/2, samples: width}
  - {method: [block_rp_cholesky, accelerated_rp_cholesky], k: width/2, samples: width, block: 40}
  - {name: nystrom_sketch, method: nystrom, k: width/2, p: width/2}
  - {name: nystrom_power, method: nystrom, k: width/2, p: width/2, q: 1}
  - {name: nystrom_krylov, method: nystrom, k: width/2, p: 0, q: 1, krylov: true}
variables: {width: [20, 40, 80, 120]}
metrics: [default, frobenius_relative]
plots:
  - {x: width, y: frobenius_relative, x_label: columns of the factor = 2k, x_scale: linear, bounds: [],
     colors: {rp_cholesky: "#0072B2", accelerated_rp_cholesky: "#56B4E9", block_rp_cholesky: "#009E73",
              nystrom_sketch: "#E69F00", nystrom_power: "#D55E00", nystrom_krylov: "#CC79A7",
              fourier_features: "#999999"}}
