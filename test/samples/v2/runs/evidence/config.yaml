kind: evidence
name: Sample (synthetic)
seed: 0
read: {}
method: anneal
num_objects: [3, 2]
sdr_length: 64
sdr_on_bits: 8
evidence_range: [0, 0]
overlap_range: [0, 8]
anneal_epochs: 5
stability: 0.1
min_kept: 0.95
num_epochs: 5000
lr: 0.001
batch_size: 0
log_every: 1
log_pth: true
