# Only identities, and trace_unbiased rests on the heuristic test alone.
task: trace
alpha: 0.01
matrices:
  - {generator: spectrum, rows: 20, psd: true, rate: 2}
algorithms:
  - {method: [hutchinson, hutch_pp], samples: 3}
