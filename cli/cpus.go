package cli

import (
	"os"
	"runtime"
	"strconv"
)

// claimCPUs returns the number of workers, and keeps the threads inside the jobs within it too. Without a request
// it is what Slurm gave, which a cluster need not enforce, or else all that the system allows. The lesser of Slurm's
// two figures counts, as the first can be left over from another allocation.
func claimCPUs(requested int) int {
	cpus := runtime.GOMAXPROCS(0)
	for _, variable := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if given, err := strconv.Atoi(os.Getenv(variable)); err == nil && given > 0 {
			cpus = min(cpus, given)
		}
	}
	if requested == 0 {
		requested = cpus
	}
	runtime.GOMAXPROCS(min(cpus, requested))
	return requested
}
