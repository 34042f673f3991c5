# yaml-language-server: $schema=../schema.json
# Phones carried on a walk. The steps are labelled, and strides are right too.
version: 1
experiment: cycles
repeats: 1
options: {examples: none, pairs: true}
dataset: {name: file, path: 'signals/phone_*.csv', labels: 'signals/phone_*.period.csv'}
methods:
  - phase
  - {name: phase, label: without-loop, skip_loop: true}
