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
field: mode
steps: [1, 3]
inputs: [temperature]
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
categorical: true
scoreFrom: 90
rowSeconds: 3600
seasons: [24, 168]
encoders:
  - type: hashedCategory
    field: mode
    w: 21
    n: 400
  - type: date
    field: time
    timeOfDay:
      w: 21
      radius: 1
    dayOfWeek:
      w: 21
      radius: 0.0833
    weekend:
      w: 21
  - type: hashed
    field: temperature
    resolution: 0.071
    w: 21
    n: 400
