# yaml-language-server: $schema=../schema.json
# Return times in white noise, against those of the true phase.
version: 1
experiment: recurrence
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - {name: chirp, snr_db: 10}
  - {name: hamiltonian, snr_db: 10}
  - {name: pedalling, noise: 0, snr_db: 10}
  - {name: van-der-pol, snr_db: 10}
  - {name: rossler, snr_db: 10}
  - {name: wandering-loop, snr_db: 10}
methods:
  - phase
  - ellipsoid
  - {name: ellipsoid, label: paper-ellipsoid, embed: none, k: 20, tau: 7}
  - rips
sweep:
  dataset.snr_db: [0, 10, 20]
