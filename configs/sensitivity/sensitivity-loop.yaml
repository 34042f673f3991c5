# yaml-language-server: $schema=../schema.json
# Does the Hamiltonian loop depend on k, tau, the noise level, or exact scales?
# The verdicts use k 20, tau 7, noise 0.02 and no grid.
version: 1
experiment: filtrations
seed: 1
repeats: 10
dataset: {name: hamiltonian, noise: 0.02}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7}
  - {name: rips, embed: none}
  - {name: fermat, embed: none}
sweep:
  methods.ellipsoid.k: [5, 10, 20, 40]
  methods.ellipsoid.tau: [0, 3, 7, 14]
  dataset.noise: [0.01, 0.02, 0.04, 0.08]
  methods.ellipsoid.grid: [none, "0.001:2:20"]
