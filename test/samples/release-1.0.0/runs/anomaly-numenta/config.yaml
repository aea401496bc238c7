kind: anomaly
name: Interrupted (synthetic)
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
labelColumn: label
preset: numenta
threshold: 0.5
aggregate:
  unit: hours
  method: mean
  fields: []
warmUp: 89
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
detector:
  type: likelihood
  spatial: true
  history: 8640
pooler:
  enabled: true
  learn: true
  columnDimensions: [96]
  numActiveColumnsPerInhArea: 8
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.8
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.2
  synPermActiveInc: 0.003
  synPermInactiveDec: 0.0005
  boostStrength: 0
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
  pamLength: 3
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
trivialPredictors: []
