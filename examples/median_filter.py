"""A running median as an external denoiser for flowtopo. docs/external.md gives the protocol."""
import csv
import json
import os
import statistics
import sys

if os.environ.get("FLOWTOPO_TASK", "denoise") != "denoise":
    sys.exit("median_filter.py only denoises")
params = json.loads(os.environ.get("FLOWTOPO_PARAMS", "{}"))
half = int(params.get("window", 5)) // 2

header, *rows = csv.reader(sys.stdin)
samples = [[float(value) for value in row] for row in rows]

out = csv.writer(sys.stdout, lineterminator="\n")
out.writerow(header)
for i in range(len(samples)):
    window = samples[max(i - half, 0) : i + half + 1]
    out.writerow(statistics.median(channel) for channel in zip(*window))
