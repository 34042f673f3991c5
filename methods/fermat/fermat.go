// Package fermat is the Fermat filtration. Two samples are joined at the least cost of a path between them through
// the samples, where a hop of length d costs d to the power p. Paths so prefer dense regions.
package fermat

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

// Method is a filtration. Make one with [New], and then change its fields.
type Method struct {
	P float64 // the power, at least 1
	methods.Cloud
}

// New returns the method with the paper's power of 2.
func New() *Method { return &Method{P: 2, Cloud: methods.DefaultCloud()} }

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	power := param.Float(&m.P, "p", "power of a hop's length in a path's cost").Between(1, 8)
	return append(param.List{power}, m.Cloud.Params()...)
}

// Build returns a space whose paths run through the samples that its edges are asked for.
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	return space{points, m.P}, err
}

type space struct {
	*cloud.Cloud
	power float64
}

func (s space) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	return s.Measure(samples, func() (*persistence.Edges, error) {
		return geometry.Fermat(ctx, s.Points.Select(samples), s.power)
	})
}
