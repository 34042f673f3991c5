# yaml-language-server: $schema=../schema.json
# The other simulated systems in white noise.
version: 1
experiment: denoising
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - {name: hamiltonian, snr_db: 10}
  - {name: pedalling, noise: 0, snr_db: 10}
  - {name: van-der-pol, snr_db: 10}
  - {name: rossler, snr_db: 10}
  - {name: wandering-loop, snr_db: 10}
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
