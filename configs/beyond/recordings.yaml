# yaml-language-server: $schema=../schema.json
# Real recordings with white noise added, at 10 dB of each channel's variance. The recording is the truth.
# For your own files, add --set dataset=file --set 'dataset.path=lab/*/imu.csv'.
version: 1
experiment: denoising
seed: 2718
repeats: 3
options: {examples: none}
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
  dataset.snr_db: [10]
dataset:
  - name: file
    label: walking_shank_120hz
    url: https://raw.githubusercontent.com/thomas-haslwanter/scikit-kinematics/14bed21f56327cabb031cde072735e1cf995d657/tests/data/walking_xsens_lowerLeg.txt
    sha256: 20e35c1d1067fbaa299e9be860e7368b4dc738e39c261442989a830bd2ed0c28
    credit: scikit-kinematics by Thomas Haslwanter, tests/data/walking_xsens_lowerLeg.txt, BSD licence
