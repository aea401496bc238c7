kind: forecast
name: Interrupted (synthetic)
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
field: mode
steps: [1]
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
  - type: hashedCategory
    field: mode
    w: 11
    n: 100
pooler:
  enabled: true
  learn: true
  columnDimensions: [96]
  numActiveColumnsPerInhArea: 8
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
  activationThreshold: 5
  minThreshold: 3
  maxNewSynapseCount: 7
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
