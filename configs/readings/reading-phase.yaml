# yaml-language-server: $schema=../schema.json
# Another reading of the paper's chirp: with the phase 2πf(t)t its period falls below the moving average's window.
version: 1
experiment: denoising
seed: 1
repeats: 20
options: {examples: none}
dataset: {name: chirp, samples: 500, snr_db: 20, phase: product}
methods:
  - {name: moving-average, window: 20}
  - {name: adaptive-moving-average}
  - {name: knn, embed: none, k: 20}
  - {name: rips, embed: none}
  - {name: ellipsoid, embed: none, k: 20, tau: 7}
