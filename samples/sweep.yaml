kind: sweep
base: { kind: forecast, data: meter.csv }
vary:
  memory.cellsPerColumn: [4, 16]
seeds: [0, 1]
