kind: anomaly
name: Sample (synthetic)
seed: 0
data: ../../data/load.csv
read:
  encoding: utf-8
  delimiter: comma
  decimal: point
  skipLines: 0
  header: true
  timeColumn: time
  dateFormat: text
  rowOrder: oldest-first
field: load
threshold: 0.1
aggregate:
  unit: hours
  method: mean
  fields: []
warmUp: 18
counter: false
encoders:
  - type: hashed
    field: load
    resolution: 1
    w: 21
    n: 400
  - type: date
    field: timestamp
    timeOfDay:
      w: 21
      radius: 9.49
detector:
  type: triggers
  pattern: true
  extreme: true
  rare: true
  volatility: true
  shape: true
  season: true
  silence: true
  combination: true
  allowForNoise: true
  history: 12000
pooler:
  enabled: true
  learn: false
  columnDimensions: [64]
  numActiveColumnsPerInhArea: 6
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.8
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.2
  synPermActiveInc: 0.04
  synPermInactiveDec: 0.005
  boostStrength: 0
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
memory:
  type: temporal
  cellsPerColumn: 2
  activationThreshold: 4
  minThreshold: 3
  maxNewSynapseCount: 6
  initialPermanence: 0.55
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.01
  predictedSegmentDecrement: 0
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 5000
trivialPredictors: []
