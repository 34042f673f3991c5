# yaml-language-server: $schema=../schema.json
# Return times with pink noise and outliers at once.
version: 1
experiment: recurrence
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - chirp
  - hamiltonian
  - {name: pedalling, noise: 0}
  - van-der-pol
  - rossler
  - wandering-loop
methods:
  - phase
  - ellipsoid
  - {name: ellipsoid, label: paper-ellipsoid, embed: none, k: 20, tau: 7}
  - rips
sweep:
  dataset.snr_db: [10]
  dataset.noise_colour: [pink]
  dataset.outliers: [0.02]
