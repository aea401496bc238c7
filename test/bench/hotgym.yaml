# The hotgym workload of the speed benchmark: NuPIC's quick start, with the temporal memory.
#   htm-lab run test/bench/hotgym.yaml --data gymdata.csv
kind: forecast
name: hotgym
field: consumption
steps: [1, 5]
scoreFrom: 1000
blend: false
encoders:
  - { type: date, timeOfDay: { w: 21, radius: 1 }, weekend: { w: 21 } }
  - { type: rdse, field: consumption, n: 400, w: 21, resolution: 0.88 }
pooler:
  columnDimensions: [2048]
  numActiveColumnsPerInhArea: 40
  potentialPct: 0.85
  synPermConnected: 0.1
  synPermActiveInc: 0.04
  synPermInactiveDec: 0.005
  boostStrength: 3
memory:
  type: temporal
  cellsPerColumn: 32
  activationThreshold: 16
  minThreshold: 12
  maxNewSynapseCount: 20
  initialPermanence: 0.21
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  predictedSegmentDecrement: 0
  maxSegmentsPerCell: 128
  maxSynapsesPerSegment: 32
  maxSegments: 0
classifier:
  type: sdr
  alpha: 0.1
