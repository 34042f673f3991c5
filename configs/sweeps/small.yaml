# yaml-language-server: $schema=../schema.json
# How the number of neighbours affects two filters at three noise levels, on the simulated chirp: 72 jobs.
version: 1
experiment: denoising
seed: 1
repeats: 3
dataset: {name: chirp, samples: 500}
methods:
  - {name: ellipsoid, embed: none, tau: 7, scale: death}
  - {name: knn, embed: none}
sweep:
  dataset.snr_db: [10, 20, 30]
  methods.*.k: {from: 10, to: 40, step: 10}
