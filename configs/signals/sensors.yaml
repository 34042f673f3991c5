# yaml-language-server: $schema=../schema.json
# Real recordings under recorded baseline wander, electrode motion and muscle noise. The recording is the truth.
version: 1
experiment: denoising
seed: 2718
repeats: 3
options: {examples: none}
dataset:
  name: file
  path: 'signals/{abp_22,ecg_109,ecgarr_105,gait_10,ppg_27,resp_12}.csv'
  columns: ["1"]
  snr_db: 6
methods:
  - phase
  - {name: phase, label: without-drift, drift: remove}
  - bandpass
  - lowpass
  - local-projection
sweep:
  dataset.noise_from: [signals/noise_bw.csv, signals/noise_em.csv, signals/noise_ma.csv]
