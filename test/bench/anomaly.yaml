# The anomaly workload: NAB's taxi series with Numenta's numentaTM settings, and no classifier.
kind: anomaly
name: Anomaly workload
data: ../../../shared/data/nab/data/realKnownCause/nyc_taxi.csv
preset: numentaTM
encoders:
  - { type: rdse, field: value, resolution: 422 }
  - { type: date, timeOfDay: { w: 21, radius: 9.49 } }
