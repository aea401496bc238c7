kind: pooler
scalars: { minval: 0, maxval: 100 }
epochs: 40
