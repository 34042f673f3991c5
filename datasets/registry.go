package datasets

import "flowtopo/param"

// Registry returns the built-in data sets. None has noise unless it is asked for, except for the sensor noise
// of pedalling.
func Registry() param.Registry[Dataset] {
	return param.Registry[Dataset]{Kind: "data set", Plugins: []param.Plugin[Dataset]{
		simulated("hamiltonian", "the paper's orbit round two potential wells, with a bottleneck between them", newHamiltonian),
		simulated("chirp", "the paper's pinched loop, travelled at a rising frequency", newChirp),
		simulated("figure-eight", "an orbit that crosses itself", newFigureEight),
		simulated("pedalling", "a simulated accelerometer on a cyclist's ankle", newPedalling),
		simulated("van-der-pol", "the limit cycle of a relaxation oscillator", newVanDerPol),
		simulated("rossler", "a chaotic attractor whose cycles differ in size", newRossler),
		simulated("wandering-loop", "a smooth loop in three dimensions, travelled at a wandering speed", newWanderingLoop),
		{Name: "file", Doc: "a recording, from a path or a pinned download", New: func() Dataset { return newFile() }},
	}}
}
