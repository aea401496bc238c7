kind: sequences
seed: 0
preset: neocortexapi
read: {}
readTest: {}
generate:
  count: 3
  length: 8
  min: 0
  max: 20
  order: ascending
  tests: 4
  testLength: 3
training:
  contexts: merged
  stableCycles: 30
  maxCycles: 60
encoder:
  type: scalar
  n: 100
  w: 15
  minval: 0
  maxval: 20
pooler:
  enabled: true
  learn: true
  columnDimensions: [1024]
  numActiveColumnsPerInhArea: 20
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.75
  potentialRadius: 15
  wrapAround: true
  stimulusThreshold: 5
  synPermConnected: 0.1
  synPermActiveInc: 0.05
  synPermInactiveDec: 0.008
  boostStrength: 10
  dutyCyclePeriod: 25
  minPctOverlapDutyCycle: 0.75
newborn:
  boostedPasses: 150
  steadyPresentations: 50
  similarity: 0.97
  maxPasses: 3500
memory:
  cellsPerColumn: 25
  activationThreshold: 15
  minThreshold: 9
  maxNewSynapseCount: 20
  initialPermanence: 0.21
  connectedPermanence: 0.5
  permanenceIncrement: 0.15
  permanenceDecrement: 0.25
  predictedSegmentDecrement: 0.1
  maxSynapsesPerSegment: 20
  maxSegmentsPerCell: 128
  maxSegments: 0
