kind: pooler
name: Sample (synthetic)
seed: 0
epochs: 3
boostedEpochs: 1
images:
  width: 28
  height: 28
  brightness: luma
scalars:
  minval: 0
  maxval: 100
  count: 8
  n: 40
  w: 9
  periodic: false
random:
  count: 0
  side: 32
  minDensity: 0.02
  maxDensity: 0.2
pooler:
  columnDimensions: [64]
  numActiveColumnsPerInhArea: 6
  localAreaDensity: 0
  globalInhibition: true
  potentialPct: 0.85
  wrapAround: true
  stimulusThreshold: 0
  synPermConnected: 0.2
  synPermActiveInc: 0.05
  synPermInactiveDec: 0.02
  boostStrength: 30
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
