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
preset: nupic
aggregate:
  unit: hours
  method: mean
  fields: []
blend: false
classifier:
  type: sdr
  alpha: 0.1
pooler:
  enabled: true
  learn: true
  columnDimensions: [2048]
  numActiveColumnsPerInhArea: 40
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.85
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.1
  synPermActiveInc: 0.04
  synPermInactiveDec: 0.005
  boostStrength: 3
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
memory:
  type: backtracking
  cellsPerColumn: 32
  activationThreshold: 16
  minThreshold: 12
  maxNewSynapseCount: 20
  initialPermanence: 0.21
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  permanenceMax: 1
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  pamLength: 1
  maxSeqLength: 32
  maxInfBacktrack: 10
  maxLrnBacktrack: 5
  globalDecay: 0
  maxAge: 0
  doPooling: false
  segUpdateValidDuration: 5
  outputType: normal
  collectStats: false
  burnIn: 2
trivialPredictors: [last]
metrics:
  - metric: aae
    window: 1000
  - metric: negativeLogLikelihood
    window: 1000
field: load
categorical: false
scoreFrom: 90
rowSeconds: 3600
seasons: [24, 168]
usualRange:
  low: 39.1
  high: 65.6
encoders:
  - type: rdse
    field: load
    resolution: 0.265
    w: 21
    n: 400
    maxBuckets: 1000
  - type: date
    field: time
    timeOfDay:
      w: 21
      radius: 1
    weekend:
      w: 21
