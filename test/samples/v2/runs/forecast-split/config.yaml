kind: forecast
name: Sample (synthetic)
seed: 0
data: ../../data/sites.csv
read:
  encoding: utf-8
  delimiter: comma
  skipLines: 0
  header: true
  timeColumn: time
  dateFormat: text
  decimal: point
  rowOrder: oldest-first
horizon: 6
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
splitBy: site
streams:
  - id: north
    scoreFrom: 10
    rowSeconds: 3600
    seasons: [24, 168]
    usualRange:
      low: -0.6
      high: 25
    counter: false
    encoders:
      - type: hashed
        field: load
        resolution: 0.256
        w: 21
        n: 400
      - type: change
        field: load
        scale: 2.61
        resolution: 0.1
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
  - id: south
    scoreFrom: 10
    rowSeconds: 3600
    seasons: [24, 168]
    usualRange:
      low: 50
      high: 101.1
    counter: false
    encoders:
      - type: hashed
        field: load
        resolution: 0.511
        w: 21
        n: 400
      - type: change
        field: load
        scale: 5.22
        resolution: 0.1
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
mean: false
calendar: true
