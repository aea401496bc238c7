kind: pooler
seed: 0
epochs: 3
images:
  width: 28
  height: 28
  brightness: luma
scalars:
  minval: 0
  maxval: 100
  count: 101
  n: 400
  w: 41
  periodic: false
pooler:
  columnDimensions: [256]
  numActiveColumnsPerInhArea: 20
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
boostedEpochs: 1
