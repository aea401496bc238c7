kind: sweep
seed: 0
base:
  kind: forecast
  steps: [1]
  pooler:
    columnDimensions: [256]
vary:
  memory.cellsPerColumn: [2, 4]
seeds: [0, 1]
search: grid
parallel: 4
data: ../data/load.csv
trials: 4
metric: mae_1
better: lower
holdOut: 0.3
