# yaml-language-server: $schema=../schema.json
# Noise whose power falls as 1/f or 1/f², which looks partly like signal.
version: 1
experiment: denoising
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
  - local-projection
  - spline
  - savgol
  - lowpass
  - bandpass
  - ellipsoid
  - {name: ellipsoid, label: paper-ellipsoid, embed: none, k: 20, tau: 7}
  - rips
  - knn
  - moving-average
  - adaptive-moving-average
sweep:
  dataset.noise_colour: [pink, brown]
  dataset.snr_db: [10]
