# yaml-language-server: $schema=../schema.json
# Another reading of the paper's filter: it averages over the complex's edges, not over the samples inside.
version: 1
experiment: denoising
seed: 1
repeats: 20
options: {examples: none}
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: moving-average, window: 20}
  - {name: adaptive-moving-average}
  - {name: knn, embed: none, k: 20}
  - {name: rips, embed: none, neighbours: intersect}
  - {name: ellipsoid, embed: none, k: 20, tau: 7, neighbours: intersect}
