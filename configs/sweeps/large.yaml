# yaml-language-server: $schema=../schema.json
# The best number of neighbours at each noise level, on the simulated chirp.
# 21 levels x 12 values of k x 2 methods x 20 draws = 10,080 jobs.
version: 1
experiment: denoising
seed: 1
repeats: 20
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7, scale: death}
  - {name: knn, embed: none, k: 20}
sweep:
  dataset.snr_db: {from: 0, to: 40, step: 2}
  methods.*.k: {from: 5, to: 100, count: 12, log: true}
