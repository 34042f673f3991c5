# yaml-language-server: $schema=../schema.json
# Return times with pink noise and outliers at once.
version: 1
experiment: recurrence
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  - {name: chirp, snr_db: 10, noise_colour: pink, outliers: 0.02}
  - {name: hamiltonian, snr_db: 10, noise_colour: pink, outliers: 0.02}
  - {name: pedalling, noise: 0, snr_db: 10, noise_colour: pink, outliers: 0.02}
  - {name: van-der-pol, snr_db: 10, noise_colour: pink, outliers: 0.02}
  - {name: rossler, snr_db: 10, noise_colour: pink, outliers: 0.02}
  - {name: wandering-loop, snr_db: 10, noise_colour: pink, outliers: 0.02}
methods:
  - phase
  - ellipsoid
  - {name: ellipsoid, label: paper-ellipsoid, embed: none, k: 20, tau: 7}
  - rips
