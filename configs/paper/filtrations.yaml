# yaml-language-server: $schema=../schema.json
# Over which scales does each filtration show the Hamiltonian orbit as one loop round both wells?
version: 1
experiment: filtrations
seed: 1
repeats: 20
options:
  example_repeat: 4 # the median draw
  illustration: true
  orbit_samples: 341 # T = 27.22
dataset:
  name: hamiltonian
  samples: 466 # T = 37.22
  noise: 0.02 # the level in the pictures; the paper states none
methods:
  - {name: fermat, embed: none, p: 2}
  - {name: rips, embed: none}
  - {name: ellipsoid, embed: none, k: 20, tau: 7}
sweep:
  dataset.noise: [0.01, 0.02, 0.03, 0.05, 0.08]
