// Flowtopo reproduces the paper "Flow-Aware Ellipsoidal Filtration for Persistent Homology of Recurrent
// Signals", and applies its methods and better ones to recordings. Run flowtopo --help for the commands.
package main

import (
	"flowtopo"
	"flowtopo/cli"
	"flowtopo/internal/version"
)

func main() {
	version.Source = flowtopo.Source
	cli.Main()
}
