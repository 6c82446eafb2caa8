# Liberty, Woolfe, Martinsson, Rokhlin and Tygert 2007, Table 1: the largest error in 30 trials of a
# column ID from a Gaussian sketch of the rows, l = k + 8, on L^100 / ||L^100|| + ones / n. Each
# claim allows 2.5 times the printed error. At n = 3600 the table prints sigma_{k+1} = 4.57e-9, and
# this matrix has 5.91e-9. It takes about a minute.
seeds: 30
metrics: [spectral_error, sigma_k1]

matrix: &matrix {generator: laplacian, power: 100, normalize: true, constant: 1}
matrices:
  - {<<: *matrix, name: n400, grid: 20}
  - {<<: *matrix, name: n1600, grid: 40}
  - {<<: *matrix, name: n3600, grid: 60}

algorithms:
  - {method: interpolative, sketch: gaussian, k: 0.12 * rows, p: 8}

claim: &claim {metric: spectral_error, kind: always}
expect:
  - {<<: *claim, name: printed_n400, matrix: n400, at_most: 2.5 * 4.40e-8}
  - {<<: *claim, name: printed_n1600, matrix: n1600, at_most: 2.5 * 1.45e-7}
  - {<<: *claim, name: printed_n3600, matrix: n3600, at_most: 2.5 * 2.10e-7}

plots:
  - {x: k, y: spectral_error, facet: algorithm}
