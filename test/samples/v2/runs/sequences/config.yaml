kind: sequences
name: Sample (synthetic)
seed: 0
read: {}
readTest: {}
generate:
  count: 2
  length: 5
  min: 0
  max: 15
  order: ascending
  tests: 2
  testLength: 3
training:
  contexts: separate
  stableCycles: 2
  maxCycles: 30
encoder:
  type: category
  n: 100
  w: 9
pooler:
  enabled: true
  learn: false
  columnDimensions: [128]
  numActiveColumnsPerInhArea: 6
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
  cellsPerColumn: 2
  activationThreshold: 4
  minThreshold: 3
  maxNewSynapseCount: 6
  initialPermanence: 0.55
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  predictedSegmentDecrement: 0
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 0
