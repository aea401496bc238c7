kind: sweep
name: Sample (synthetic)
seed: 0
base:
  kind: evidence
  num_objects: [3, 2]
  sdr_length: 64
  sdr_on_bits: 8
  anneal_epochs: 5
vary:
  sdr_on_bits: [6, 8]
search: grid
parallel: 4
defaults: current
seeds: [0]
trials: 2
metric: errorBits
better: lower
holdOut: 0
