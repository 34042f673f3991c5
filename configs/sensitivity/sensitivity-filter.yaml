# yaml-language-server: $schema=../schema.json
# Do the filters' errors depend on k, tau, which samples count as neighbours, or exact scales?
# The verdicts use k 20, tau 7, the samples inside and no grid.
version: 1
experiment: denoising
seed: 1
repeats: 5
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: none}
  - {name: moving-average, window: 20}
  - {name: adaptive-moving-average}
  - {name: knn, embed: none, k: 20}
  - {name: rips, embed: none, scale: death}
  - {name: ellipsoid, embed: none, k: 20, tau: 7, scale: death}
sweep:
  dataset.snr_db: [15, 20, 25, 30, 35, 40]
  methods.ellipsoid.k: [5, 10, 20, 40]
  methods.ellipsoid.tau: [0, 3, 7, 14]
  methods.*.neighbours: [inside, intersect]
  methods.ellipsoid.grid: [none, "0.001:2:20"]
