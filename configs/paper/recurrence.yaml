# yaml-language-server: $schema=../schema.json
# First returns on the clean and the noisy simulated chirp, at four scales along the dominant loop's bar.
version: 1
experiment: recurrence
seed: 1
repeats: 20
options:
  scales: [birth, mid, death, beyond]
  example_repeat: 2 # the median draw
  portrait: true
  examples: all
  examples_without: [spatial-only]
dataset: {name: chirp, samples: 500}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7, min_lag: 15}
  - {name: rips, embed: none, min_lag: 15}
  # Not in the paper: it tests the paper's claim that the neighbours in time help.
  - {name: ellipsoid, label: spatial-only, embed: none, k: 20, tau: 0, min_lag: 15}
sweep:
  dataset.snr_db: [none, 20]
