# yaml-language-server: $schema=../schema.json
# Cycles of real recordings against their publishers' labels. make signals links the folder signals beside this file.
version: 1
experiment: cycles
repeats: 1
options: {examples: none}
dataset:
  - {name: file, label: events, path: 'signals/{abp,ecg,ecgarr,ecgnoise,gait,ppg,resp}_*.csv', labels: 'signals/*_*.events.csv'}
  - {name: file, label: periods, path: 'signals/{bearing,ppgrun,speech}_*.csv', labels: 'signals/*_*.period.csv'}
  - {name: file, label: geo_sunspots, path: signals/geo_sunspots.csv, labels: signals/geo_sunspots.events.csv}
  - {name: file, label: geo_seatemp, path: signals/geo_seatemp.csv, labels: signals/geo_seatemp.period.csv}
methods:
  - phase
  - {name: phase, label: without-loop, skip_loop: true}
