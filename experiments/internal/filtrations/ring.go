package filtrations

import (
	"context"
	"math"
	"math/rand/v2"

	"flowtopo/experiments/internal/trial"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

const (
	ringTable     = "illustration_points"
	ringBarsTable = "illustration_bars"

	ringSamples = 16
	ringNoise   = 0.09
)

// noisyRing returns the few points round the unit circle on which persistence is illustrated.
func noisyRing(seed uint64) signal.Signal {
	random := rand.New(rand.NewPCG(seed, 0))
	ring := signal.New(ringSamples, "x", "y")
	for i := range ringSamples {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / ringSamples)
		copy(ring.At(i), []float64{cos + ringNoise*random.NormFloat64(), sin + ringNoise*random.NormFloat64()})
	}
	return ring
}

// illustration returns the tables of the ring and of its Rips persistence.
func illustration(ctx context.Context, seed uint64) ([]table.Table, error) {
	ring := noisyRing(seed)
	loop, err := trial.RipsLoop(ctx, ring)
	rows := make([]place, ring.Len())
	for i := range rows {
		rows[i] = place{Index: i, X: ring.At(i)[0], Y: ring.At(i)[1]}
	}
	bars := trial.BarsOf(loop.Diagram)
	bars.Name, bars.Caption = ringBarsTable, "The Rips bars of the illustration's ring."
	return []table.Table{table.Of(ringTable, "The points of the illustration's ring.", rows), bars}, err
}
