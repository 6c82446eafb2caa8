seeds: 60
matrices:
  - {name: clusters, generator: kernel, rows: 60, points: clusters, bandwidth: 0.1}
algorithms:
  - {method: [block_rp_cholesky, accelerated_rp_cholesky], block: 4}
  - {method: nystrom, p: 3, q: 1, krylov: [false, true]}
  - {method: fourier_features}
sweep: {k: 4, samples: 12}
