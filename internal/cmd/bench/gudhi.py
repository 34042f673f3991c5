"""Usage: EDGES RADIUS collapse|plain. Prints a line when it is ready, the seconds taken, and the H0 and H1 bars."""
import sys
import time

import gudhi
import numpy as np

path, radius, mode = sys.argv[1], float(sys.argv[2]), sys.argv[3]
values = np.fromfile(path, dtype="<f8")
n = int((2 * len(values)) ** 0.5) + 1
matrix = np.zeros((n, n))
matrix[np.tril_indices(n, -1)] = values
matrix += matrix.T
del values
print("ready", flush=True)

start = time.perf_counter()
tree = gudhi.SimplexTree.create_from_array(matrix, max_filtration=radius)
while mode == "collapse":  # again for as long as it pays
    before = tree.num_simplices()
    tree.collapse_edges()
    if tree.num_simplices() > before / 2:
        break
tree.expansion(2)
tree.compute_persistence(homology_coeff_field=2, persistence_dim_max=tree.dimension() < 2)
print(time.perf_counter() - start)
for dim in (0, 1):
    for birth, death in tree.persistence_intervals_in_dimension(dim):
        print(dim, repr(float(birth)), repr(float(death)), sep=",")
