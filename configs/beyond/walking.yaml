# yaml-language-server: $schema=../schema.json
# The accelerometer and recurrence protocols on a real recording: a sensor on the shank, at 120 Hz.
# The file is downloaded once and verified. A copy in a folder that FLOWTOPO_DATA names is used first.
name: walking-accelerometer
version: 1
experiment: accelerometer
dataset:
  name: file
  label: walking-shank
  url: https://raw.githubusercontent.com/thomas-haslwanter/scikit-kinematics/14bed21f56327cabb031cde072735e1cf995d657/tests/data/walking_xsens_lowerLeg.txt
  sha256: 20e35c1d1067fbaa299e9be860e7368b4dc738e39c261442989a830bd2ed0c28
  credit: scikit-kinematics by Thomas Haslwanter, tests/data/walking_xsens_lowerLeg.txt, BSD licence
  columns: [Acc_X, Acc_Y, Acc_Z]
  rows: "500:" # the walker stands until about here
methods: # as in the paper
  - {name: rips, embed: none, stretch_start: 0, stretch: 350}
  - {name: ellipsoid, embed: none, k: 20, tau: 7, stretch_start: 0, stretch: 350}
---
name: walking-recurrence
version: 1
experiment: recurrence
options:
  scales: [birth, mid, death, beyond]
  example_samples: 3011
dataset:
  name: file
  label: walking-shank
  url: https://raw.githubusercontent.com/thomas-haslwanter/scikit-kinematics/14bed21f56327cabb031cde072735e1cf995d657/tests/data/walking_xsens_lowerLeg.txt
  sha256: 20e35c1d1067fbaa299e9be860e7368b4dc738e39c261442989a830bd2ed0c28
  credit: scikit-kinematics by Thomas Haslwanter, tests/data/walking_xsens_lowerLeg.txt, BSD licence
  columns: [Acc_X, Acc_Y, Acc_Z]
  rows: "500:"
methods: # as in the paper, then with the embedding and all else chosen from the signal
  - {name: ellipsoid, label: ellipsoid-as-printed, embed: none, k: 20, tau: 7, min_lag: 15, stretch_start: 0, stretch: 350}
  - {name: rips, label: rips-as-printed, embed: none, min_lag: 15, stretch_start: 0, stretch: 350}
  - {name: ellipsoid}
  - {name: rips}
  - {name: phase}
