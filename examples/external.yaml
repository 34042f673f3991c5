# A Python filter beside two built-in ones, on a simulated signal with outliers.
#   flowtopo run examples/external.yaml --out results/external --allow-exec
version: 1
experiment: denoising
repeats: 3
dataset: {name: van-der-pol, samples: 600, outliers: 0.02}
methods:
  - name: external
    label: median
    command: [python3, median_filter.py]
    files: [median_filter.py]
    params: {window: 5}
    timeout: 30
  - none
  - spline
sweep:
  dataset.snr_db: [10, 20, 30]
