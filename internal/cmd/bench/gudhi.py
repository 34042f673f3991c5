"""Usage: EDGES COLLAPSES LIMIT. Prints the CPU seconds taken and the H0 and H1 bars, or ends by SIGPROF at the limit."""
import signal
import sys
import time

import numpy as np
from gudhi.sklearn.rips_persistence import RipsPersistence

path, collapses, limit = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])
with open(path) as file:
    values = np.fromstring(file.read().replace(",", " "), sep=" ")
n = int((2 * len(values)) ** 0.5) + 1
matrix = np.zeros((n, n))
matrix[np.tril_indices(n, -1)] = values
matrix += matrix.T
del values

signal.setitimer(signal.ITIMER_PROF, limit)
start = time.thread_time()  # while the timer is set, the process's clock moves only in ticks
rips = RipsPersistence([0, 1], input_type="full distance matrix", num_collapses=collapses, homology_coeff_field=2)
diagrams = rips.fit_transform([matrix])[0]
signal.setitimer(signal.ITIMER_PROF, 0)
print(time.thread_time() - start)
for dim, bars in enumerate(diagrams):
    for birth, death in bars:
        print(dim, repr(float(birth)), repr(float(death)), sep=",")
