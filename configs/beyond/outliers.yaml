# yaml-language-server: $schema=../schema.json
# Mild white noise, with 2% of the samples replaced by random points.
version: 1
experiment: denoising
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - {name: chirp, snr_db: 20, outliers: 0.02}
  - {name: hamiltonian, snr_db: 20, outliers: 0.02}
  - {name: pedalling, noise: 0, snr_db: 20, outliers: 0.02}
  - {name: van-der-pol, snr_db: 20, outliers: 0.02}
  - {name: rossler, snr_db: 20, outliers: 0.02}
  - {name: wandering-loop, snr_db: 20, outliers: 0.02}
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
