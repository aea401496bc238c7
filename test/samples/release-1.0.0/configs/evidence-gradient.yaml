kind: evidence
seed: 0
read: {}
method: gradient
num_objects: [5, 3]
sdr_length: 128
sdr_on_bits: 10
evidence_range: [0, 0]
anneal_epochs: 100
stability: 0.1
min_kept: 0.95
num_epochs: 60
lr: 0.02
batch_size: 0
log_every: 1
log_pth: true
overlap_range: [0, 10]
