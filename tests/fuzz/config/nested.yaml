task: product
seeds: {from: 1, to: 3}
m: &m {generator: spectrum, rows: 4}
matrices: [{<<: *m, right: [vector, {generator: zipf, rows: matrix_cols}]}]
algorithms: [{method: external, judge_as: sampled_product, command: [x], samples: "2*rows"}]
expect: [{name: a, metric: beta, kind: tail, delta: 0.1, at_most: 1, where: {mix: 0}}]
plots: [{x: samples, y: [beta], bounds: []}]
