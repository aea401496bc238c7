kind: forecast
seed: 0
data: ../data/load.csv
read:
  encoding: utf-8
  delimiter: comma
  skipLines: 0
  header: true
  timeColumn: time
  dateFormat: text
  decimal: point
  rowOrder: oldest-first
steps: [1, 5]
inputs: []
aggregate:
  unit: hours
  method: mean
  fields: []
blend: true
classifier:
  type: soft
  encoderRate: 0.017
  columnRate: 0.025
  cellRate: 0.02
encoders:
  - type: scalar
    field: load
    minval: 0
    maxval: 100
    w: 21
    periodic: false
    clipInput: true
  - type: log
    field: load
    minval: 1e-7
    maxval: 10000
    w: 21
  - type: adaptive
    field: temperature
    w: 21
    n: 400
  - type: delta
    field: load
    w: 21
    n: 400
  - type: category
    field: mode
    categoryList: [idle, open]
    w: 21
  - type: date
    field: timestamp
    season:
      w: 21
      radius: 91.5
    customDays:
      w: 21
      days: [tue]
    holiday:
      w: 21
      dates: [01-06]
pooler:
  enabled: true
  learn: true
  columnDimensions: [1024]
  numActiveColumnsPerInhArea: 40
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.85
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.1
  synPermActiveInc: 0.04
  synPermInactiveDec: 0.005
  boostStrength: 1
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
memory:
  type: temporal
  cellsPerColumn: 32
  activationThreshold: 16
  minThreshold: 12
  maxNewSynapseCount: 20
  initialPermanence: 0.31
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  predictedSegmentDecrement: 0.05
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 20000
trivialPredictors: []
metrics: []
field: load
categorical: false
scoreFrom: 90
rowSeconds: 3600
seasons: [24, 168]
usualRange:
  low: 39.1
  high: 65.6
