# Uniform samples of a coherent matrix mostly miss its few long columns, and p = 2 has heavy tails.
alpha: 0.01
metrics: [spectral_error, frobenius_error]
matrices:
  - {name: coherent, generator: spectrum, rows: 12, cols: 24, vectors: coherent, decay: step, knee: 2}
algorithms:
  - {method: cx, distribution: uniform, samples: 8}
  - {method: range_finder, p: 2}
  - {method: volume_cx, samples: 2}
sweep: {k: 2}
