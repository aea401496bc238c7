kind: sequences
seed: 0
data: ../data/routines.json
test: ../data/fragments.json
read: {}
readTest: {}
generate:
  count: 3
  length: 12
  min: 0
  max: 15
  order: ascending
  tests: 10
training:
  contexts: separate
  stableCycles: 2
  maxCycles: 30
encoder:
  type: category
  n: 1024
  w: 21
pooler:
  enabled: true
  learn: false
  columnDimensions: [1024]
  numActiveColumnsPerInhArea: 20
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.85
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.1
  synPermActiveInc: 0.04
  synPermInactiveDec: 0.005
  boostStrength: 0
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
newborn:
  boostedPasses: 150
  steadyPresentations: 50
  similarity: 0.97
  maxPasses: 3500
memory:
  activationThreshold: 18
  minThreshold: 16
  maxNewSynapseCount: 20
  initialPermanence: 0.55
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  predictedSegmentDecrement: 0
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 0
  cellsPerColumn: 16
