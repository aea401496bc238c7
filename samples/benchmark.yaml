kind: benchmark
data: labelled
