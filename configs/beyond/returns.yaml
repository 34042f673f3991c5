# yaml-language-server: $schema=../schema.json
# Return times in white noise, against those of the true phase.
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
  dataset.snr_db: [0, 10, 20]
