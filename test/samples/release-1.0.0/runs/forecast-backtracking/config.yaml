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
encoders:
  - type: rdse
    field: load
    resolution: 1.5
    w: 11
    n: 100
    maxBuckets: 200
  - type: date
    field: timestamp
    timeOfDay:
      w: 5
      radius: 4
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
  boostStrength: 3
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
memory:
  type: backtracking
  cellsPerColumn: 2
  activationThreshold: 5
  minThreshold: 3
  maxNewSynapseCount: 7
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
trivialPredictors: [zeroth]
metrics: []
field: load
categorical: false
scoreFrom: 90
rowSeconds: 3600
seasons: [24, 168]
usualRange:
  low: 39.1
  high: 65.6
