kind: forecast
seed: 7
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
steps: [2, 8]
inputs: []
aggregate:
  every: 3
  unit: hours
  method: mean
  fields: []
blend: true
classifier:
  type: soft
  encoderRate: 0.017
  columnRate: 0.025
  cellRate: 0.02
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
scoreFrom: 30
rowSeconds: 10800
seasons: [8, 56]
usualRange:
  low: 38.9
  high: 64.8
encoders:
  - type: hashed
    field: load
    resolution: 0.259
    w: 21
    n: 400
  - type: change
    field: load
    scale: 5.12
    resolution: 0.1
    w: 21
    n: 400
  - type: date
    field: time
    timeOfDay:
      w: 21
      radius: 3
    dayOfWeek:
      w: 21
      radius: 0.25
    weekend:
      w: 21
