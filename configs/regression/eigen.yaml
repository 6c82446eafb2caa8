task: eigen
seeds: 60
matrices:
  - {name: spike, generator: spiked, rows: 200, cols: 30, strength: 2, sparsity: 4, covariance: true}
algorithms:
  - {method: [power, lanczos], iterations: 5}
  - {method: truncated_power, iterations: 3, sparsity: 4, start: [diagonal, random]}
  - {method: oja, iterations: 500, step: [1/t, constant], rate: [0.01, 1]}
