# yaml-language-server: $schema=../schema.json
# The other simulated systems in white noise.
version: 1
experiment: denoising
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - hamiltonian
  - {name: pedalling, noise: 0}
  - van-der-pol
  - rossler
  - wandering-loop
methods:
  - phase
  - local-projection
  - spline
  - savgol
  - lowpass
  - ellipsoid
  - {name: ellipsoid, label: paper-ellipsoid, embed: none, k: 20, tau: 7}
  - rips
  - knn
  - moving-average
  - adaptive-moving-average
sweep:
  dataset.snr_db: [0, 10, 30]
