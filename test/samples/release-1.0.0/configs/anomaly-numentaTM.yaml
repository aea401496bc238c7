kind: anomaly
seed: 0
data: ../data/load.csv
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
preset: numentaTM
threshold: 0.5
aggregate:
  unit: hours
  method: mean
  fields: []
warmUp: 89
encoders:
  - type: rdse
    field: load
    resolution: 0.307
    w: 21
    n: 400
    maxBuckets: 1000
  - type: date
    field: timestamp
    timeOfDay:
      w: 21
      radius: 9.49
detector:
  type: likelihood
  spatial: true
  history: 8640
pooler:
  enabled: true
  learn: true
  columnDimensions: [2048]
  numActiveColumnsPerInhArea: 40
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
  type: temporal
  cellsPerColumn: 32
  activationThreshold: 20
  minThreshold: 13
  maxNewSynapseCount: 31
  initialPermanence: 0.24
  connectedPermanence: 0.5
  permanenceIncrement: 0.04
  permanenceDecrement: 0.008
  predictedSegmentDecrement: 0.001
  maxSynapsesPerSegment: 128
  maxSegmentsPerCell: 128
  maxSegments: 50000
trivialPredictors: []
