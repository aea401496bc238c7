kind: classify
name: Sample (synthetic)
seed: 0
data: ../../data/things.csv
holdOut: 0.2
storedRecords: 10000
read:
  rowOrder: oldest-first
  sort: false
  split: false
  dateFormat: none
  encoding: utf-8
  delimiter: comma
  skipLines: 0
  header: true
  decimal: point
images:
  width: 28
  height: 28
  brightness: luma
pooler:
  enabled: true
  learn: true
  steps: 20
  columnDimensions: [64]
  globalInhibition: true
  potentialRadius: 32
  stimulusThreshold: 1
  synPermConnected: 0.5
  synPermActiveInc: 0.05
  synPermInactiveDec: 0.02
  boostStrength: 7
  keepBoosts: true
  dutyCyclePeriod: 1000
  minPctOverlapDutyCycle: 0.001
  potentialPct: 0.5
  localAreaDensity: 0.05
  wrapAround: true
classifier:
  type: sdr
  learningRate: 4
  k: 3
  distance: pctOverlapOfLarger
  passes: 10
label: label
encoders:
  - type: scalar
    field: size
    minval: 1.5
    maxval: 26.5
    w: 21
    n: 84
    periodic: false
    clipInput: true
  - type: category
    field: colour
    categoryList: [blue, red]
    w: 21
  - type: words
    field: note
    w: 1
    n: 512
