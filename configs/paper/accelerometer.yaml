# yaml-language-server: $schema=../schema.json
# Balls and ellipsoids filter an accelerometer's signal at four scales of its loop.
# The paper's cycling recording is not at hand, so the signal is SIMULATED.
# `flowtopo reproduce --recording FILE` runs the same protocol on a real one.
version: 1
experiment: accelerometer
seed: 1
repeats: 3
options:
  start: auto # sample 0, unless a recording begins at rest
  length: 3500
  whole_cycle: true # for a recording whose cycle is much longer than the stretch
dataset: {name: pedalling, bottleneck: 0.9} # so narrow that Rips sees two loops, as in the paper
methods: # persistence on the first 350 samples, about one cycle
  - {name: rips, embed: none, stretch_start: 0, stretch: 350}
  - {name: ellipsoid, embed: none, k: 20, tau: 7, stretch_start: 0, stretch: 350}
