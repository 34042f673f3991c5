# yaml-language-server: $schema=../schema.json
# The paper's five filters on the simulated chirp, and no filter at all, which the paper leaves out.
version: 1
experiment: denoising
seed: 1
repeats: 20
options: {example_repeat: 12} # the median draw
dataset: {name: chirp, samples: 500, snr_db: 20}   # the signals are drawn at this level
methods:
  - {name: moving-average, window: 20}
  - {name: adaptive-moving-average}
  - {name: knn, embed: none, k: 20}
  - {name: rips, embed: none, scale: death}
  - {name: ellipsoid, embed: none, k: 20, tau: 7, scale: death}
  - {name: none}
sweep:
  dataset.snr_db: {from: 0, to: 40, step: 5}
