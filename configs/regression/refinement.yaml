task: least_squares
seeds: 60
matrices:
  - {name: heavy, generator: regression, design: t3, rows: 256, cols: 5}
algorithms:
  - {method: [spir, fossils], iterations: 2, samples: 100}
  - {method: kaczmarz, iterations: 50, distribution: [length_squared, uniform]}
  - {method: sketch_solve, samples: 40, precision: float32}
