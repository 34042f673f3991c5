# yaml-language-server: $schema=../schema.json
# Cycles of simulated systems against their true phase, with and without the loop among the proposals.
version: 1
experiment: cycles
seed: 2718
repeats: 5
dataset:
  - chirp
  - {name: chirp, label: steep-chirp, end_hz: 20}
  - hamiltonian
  - van-der-pol
  - rossler
  - wandering-loop
methods:
  - phase
  - {name: phase, label: without-loop, skip_loop: true}
  - ellipsoid
sweep:
  dataset.snr_db: [0, 10]
