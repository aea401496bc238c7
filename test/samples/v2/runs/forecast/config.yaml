kind: forecast
name: Sample (synthetic)
seed: 0
data: ../../data/load.csv
read:
  encoding: utf-8
  delimiter: comma
  skipLines: 0
  header: true
  timeColumn: time
  dateFormat: text
  decimal: point
  rowOrder: oldest-first
horizon: 12h
steps: [1]
inputs: []
level: 0.8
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
  - type: hashed
    field: load
    resolution: 2
    w: 11
    n: 100
  - type: date
    field: timestamp
    timeOfDay:
      w: 5
      radius: 4
pooler:
  enabled: true
  learn: true
  columnDimensions: [64]
  numActiveColumnsPerInhArea: 6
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
  cellsPerColumn: 2
  activationThreshold: 4
  minThreshold: 3
  maxNewSynapseCount: 6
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
scoreFrom: 18
rowSeconds: 3600
seasons: [24, 168]
usualRange:
  low: -9.8
  high: 25
counter: false
mean: false
calendar: true
