# Resolved by flowtopo: every default is filled in.
version: 1
experiment: toy
seed: 1
repeats: 2
options:
  pause: 0
dataset:
  name: noise
  level: 0.1
  path: ""
methods:
  - name: a
    k: 1
    command: []
  - name: b
    k: 7
    command: []
sweep:
  dataset.level: [0.1]
  methods.a.k: {from: 2, to: 20, count: 2, log: true}
