kind: sweep
name: Sample (synthetic)
seed: 0
base:
  kind: evidence
  num_objects:
    - 3
    - 2
  sdr_length: 64
  sdr_on_bits: 8
  anneal_epochs: 5
vary:
  sdr_on_bits:
    - 6
    - 8
seeds:
  - 0
  - 1
search: grid
parallel: 4
trials: 4
metric: errorBits
better: lower
holdOut: 0
