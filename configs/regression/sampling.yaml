seeds: 60
matrices:
  - {name: documents, generator: term_document, rows: 40, cols: 30, topics: 3}
  - {name: coherent, generator: spectrum, rows: 30, cols: 40, vectors: coherent}
algorithms:
  - {method: cx,
     distribution: [uniform, length_squared, leverage, approx_leverage, sqrt_leverage,
                    ridge_leverage, squared_product]}
  - {name: distinct, method: cx, replacement: false}
  - {method: [linear_time_svd, adaptive_cx, sparsify]}
  - {method: volume_cx, derandomized: [false, true]}
  - {method: dual_set_cx, adaptive_samples: [0, 4]}
  - {method: cur, core: [optimal, intersection, sampled]}
  - {method: complete, max_iterations: 20}
sweep: {k: 3, samples: 8}
