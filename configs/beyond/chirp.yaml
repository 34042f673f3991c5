# yaml-language-server: $schema=../schema.json
# Every denoiser on the paper's chirp in white noise.
version: 1
experiment: denoising
seed: 2718
repeats: 20
dataset: {name: chirp, snr_db: 10}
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
  dataset.snr_db: [0, 10, 20, 30, 40]
