# yaml-language-server: $schema=../schema.json
# Which filtration still finds the Hamiltonian's one loop when some samples are outliers?
version: 1
experiment: filtrations
seed: 2718
repeats: 20
dataset: {name: hamiltonian, noise: 0.02, outliers: 0.02}
methods:
  - {name: dtm, embed: none, k: 20, tau: 7}
  - {name: ellipsoid, embed: none, k: 20, tau: 7}
  - {name: canova, embed: none}
  - {name: fermat, embed: none}
  - {name: rips, embed: none}
sweep:
  dataset.outliers: [0, 0.01, 0.02, 0.05, 0.1]
