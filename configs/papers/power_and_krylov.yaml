# Subspace iteration (Halko, Martinsson and Tropp 2011) and block Krylov (Tropp and Webber) at equal
# passes, on spectra that fall slowly. It takes about 5 seconds.
seeds: 30
matrices:
  - {name: slow, generator: spectrum, rows: 600, cols: 400, rate: [0.1, 0.5]}
algorithms:
  - {method: [rsvd, block_krylov], k: 20, p: 5, q: [0, 1, 2, 3, 4, 6]}
plots:
  - {x: q, y: spectral_ratio}
  - {x: q, y: spectral_error}
