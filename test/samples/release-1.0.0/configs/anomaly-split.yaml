kind: anomaly
seed: 0
data: ../data/sites.csv
read:
  encoding: utf-8
  delimiter: comma
  decimal: point
  skipLines: 0
  header: true
  timeColumn: time
  dateFormat: text
  rowOrder: oldest-first
field: [load, temperature]
splitBy: site
labelColumn: label
threshold: 0.5
aggregate:
  unit: hours
  method: mean
  fields: []
detector:
  type: triggers
  pattern: true
  extreme: true
  rare: true
  volatility: true
  history: 12000
pooler:
  enabled: true
  learn: false
  columnDimensions: [2048]
  numActiveColumnsPerInhArea: 40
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
  cellsPerColumn: 1
  activationThreshold: 13
  minThreshold: 10
  maxNewSynapseCount: 20
  initialPermanence: 0.55
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.01
  predictedSegmentDecrement: 0
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 5000
trivialPredictors: []
streams:
  - field: load
    id: north
    warmUp: 45
    encoders:
      - type: hashed
        field: load
        resolution: 0.794
        w: 21
        n: 400
      - type: date
        field: timestamp
        timeOfDay:
          w: 21
          radius: 9.49
  - field: temperature
    id: north
    warmUp: 45
    encoders:
      - type: hashed
        field: temperature
        resolution: 0.19
        w: 21
        n: 400
      - type: date
        field: timestamp
        timeOfDay:
          w: 21
          radius: 9.49
  - field: load
    id: south
    warmUp: 45
    encoders:
      - type: hashed
        field: load
        resolution: 1.76
        w: 21
        n: 400
      - type: date
        field: timestamp
        timeOfDay:
          w: 21
          radius: 9.49
  - field: temperature
    id: south
    warmUp: 45
    encoders:
      - type: hashed
        field: temperature
        resolution: 0.19
        w: 21
        n: 400
      - type: date
        field: timestamp
        timeOfDay:
          w: 21
          radius: 9.49
