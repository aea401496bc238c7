kind: continual
name: Sample (synthetic)
seed: 0
sequences: [A B C D, X B C Y, A C B Y, X C B D]
elements: 200
changeAt: 100
noise: 1
noiseSymbols: 0
death:
  share: 0.2
  learn: true
  at: 100
score: endings
columns: 512
activeColumns: 40
memory:
  cellsPerColumn: 4
  activationThreshold: 15
  minThreshold: 15
  maxNewSynapseCount: 32
  initialPermanence: 0.21
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
  predictedSegmentDecrement: 0.02
  maxSynapsesPerSegment: 32
  maxSegmentsPerCell: 128
  maxSegments: 40000
baselines:
  oneCell: true
  ngramMemory: 20
  ngramOrder: 3
top: 1
goal: 1
