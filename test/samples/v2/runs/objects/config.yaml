kind: objects
name: Sample (synthetic)
seed: 0
objects: 3
features: 4
columns: 1
locations: given
points: 3
read: {}
trainingSteps: 3
test:
  steps: 3
  samePoint: false
  rule: settled
  touches: 3
inputLayer:
  columnCount: 150
  featureBits: 20
  cellsPerColumn: 16
  activationThreshold: 13
  minThreshold: 13
  sampleSize: 30
  initialPermanence: 0.51
  connectedPermanence: 0.6
  permanenceIncrement: 0.1
  permanenceDecrement: 0.02
  basalInputSize: 2400
  locationBits: 20
  feedback: true
  reducedBasalThreshold: 7
outputLayer:
  cellCount: 400
  sdrSize: 40
  sampleSizeProximal: 10
  minThresholdProximal: 5
  initialProximalPermanence: 0.6
  sampleSizeDistal: 20
  activationThresholdDistal: 13
  initialDistalPermanence: 0.41
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.001
  inertiaFactor: 1
grid:
  modules: 10
  cellsPerAxis: 40
gridInputLayer:
  columnCount: 150
  featureBits: 10
  cellsPerColumn: 16
  activationThreshold: 8
  minThreshold: 10
  sampleSize: 10
  initialPermanence: 1
  connectedPermanence: 0.5
  permanenceIncrement: 0.1
  permanenceDecrement: 0.1
places: 3
