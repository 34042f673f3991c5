# yaml-language-server: $schema=../schema.json
# Which part of the ellipsoids does the work? Each method may choose among the same scales, and is compared with
# the first. All data are SIMULATED, and the first three data sets have the draws of the paper's configs.
version: 1
experiment: controls
seed: 1
repeats: 20
dataset:
  - {name: hamiltonian, noise: 0.02}
  - {name: chirp, snr_db: 20}
  - {name: chirp, label: noisier-chirp, snr_db: 10}
  # No rescaling of the axes opens these three.
  - {name: chirp, label: bent-chirp, snr_db: 20, bend: 2}
  - {name: chirp, label: rotated-chirp, snr_db: 20, rotation: 45}
  - {name: figure-eight, snr_db: 20}
methods:
  - {name: ellipsoid, embed: none, k: 20, tau: 7, min_lag: 15}
  - {name: tangent, embed: none, k: 20, tau: 7, min_lag: 15}
  - {name: ellipsoid, label: temporal-only, embed: none, k: 0, tau: 7, min_lag: 15}
  - {name: ellipsoid, label: spatial-only, embed: none, k: 20, tau: 0, min_lag: 15}
  - {name: ellipsoid, label: sized-balls, embed: none, k: 20, tau: 7, round: true, min_lag: 15}
  - {name: cknn, embed: none, k: 20, min_lag: 15}
  - {name: cknn, label: cknn-standardised, embed: none, k: 20, standardise: true, min_lag: 15}
  - {name: rips, embed: none, min_lag: 15}
  - {name: rips, label: rips-standardised, embed: none, standardise: true, min_lag: 15}
  - {name: rips, label: rips-velocity, embed: none, velocity: 7, min_lag: 15} # the ellipsoids' window in time
