# A randomized SVD in MATLAB or Octave beside the built-in one, under the same guarantees.
# Run it with --allow-external.
seeds: 50
matrices:
  - {name: slow, generator: spectrum, rows: 200, cols: 150, rate: 0.5}
  - {name: documents, generator: term_document, rows: 300, cols: 100}
algorithms:
  - {name: matlab, method: external, judge_as: rsvd, command: [bash, matlab.bash, matlab_rsvd]}
  - {name: built_in, method: rsvd}
sweep:
  k: [5, 10]
  q: [0, 2]
