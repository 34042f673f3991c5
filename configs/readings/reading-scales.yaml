# yaml-language-server: $schema=../schema.json
# Two other readings of the scales for return times: on the paper's grid, and the very numbers in its source.
version: 1
experiment: recurrence
seed: 1
repeats: 20
options:
  # The first four numbers are the paper's for ellipsoids, and the last four those for balls.
  scales: [birth, mid, death, beyond, 0.211, 0.527, 0.843, 1.158, 0.199, 0.311, 0.424, 0.536]
  examples: none
dataset: {name: chirp, samples: 500, snr_db: 20}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7, min_lag: 15, grid: "0.001:2:20"}
  - {name: rips, embed: none, min_lag: 15}
  - {name: ellipsoid, label: spatial-only, embed: none, k: 20, tau: 0, min_lag: 15, grid: "0.001:2:20"}
