kind: continual
sequences: [A B C D, X B C Y]
elements: 2000
changeAt: 1000
