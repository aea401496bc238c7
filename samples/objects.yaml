kind: objects
data: tableware.csv
columns: 2
