# yaml-language-server: $schema=../schema.json
# Do the return times depend on k, tau, or exact scales?
# The verdicts use k 20, tau 7 and no grid.
version: 1
experiment: recurrence
seed: 1
repeats: 10
options: {scales: [birth, mid, death, beyond]}
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7, min_lag: 15}
  - {name: rips, embed: none, min_lag: 15}
sweep:
  dataset.snr_db: [none, 20]
  methods.ellipsoid.k: [5, 10, 20, 40]
  methods.ellipsoid.tau: [0, 3, 7, 14]
  methods.ellipsoid.grid: [none, "0.001:2:20"]
