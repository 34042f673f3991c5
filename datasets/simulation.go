package datasets

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"flowtopo/datasets/internal/limit"
	"flowtopo/param"
	"flowtopo/signal"
)

// model is a source of simulated signals.
type model interface {
	param.Holder
	// simulate returns Clean, Phase, Units and Title. Whatever varies from draw to draw comes from random.
	simulate(random *rand.Rand) (Data, error)
}

// distorted is a model that is seen through a fixed map, noise and all. The map's parameters do not enter the draw,
// so that every view has the same noise.
type distorted interface {
	distortionParams() param.List
	distort(x signal.Signal)
}

// simulation is a model with noise on top.
type simulation struct {
	name     string
	model    model
	noise    noise
	defaults []param.Setting
}

func simulated(name, doc string, newModel func() (model, noise)) param.Plugin[Dataset] {
	return param.Plugin[Dataset]{Name: name, Doc: doc, New: func() Dataset {
		s := &simulation{name: name}
		s.model, s.noise = newModel()
		s.defaults = s.Params().Settings()
		return s
	}}
}

func (s *simulation) Params() param.List {
	if view, ok := s.model.(distorted); ok {
		return slices.Concat(s.drawParams(), view.distortionParams())
	}
	return s.drawParams()
}

func (s *simulation) drawParams() param.List {
	return slices.Concat(s.model.Params(), s.noise.Params())
}

// Load keeps the model's random stream apart from the noise's, so one draw has the same clean signal at every
// noise level.
func (s *simulation) Load(ctx context.Context, draw Draw) (Data, error) {
	if err := ctx.Err(); err != nil {
		return Data{}, err
	}
	data, err := s.model.simulate(draw.stream(s.name+" model", s.model.Params(), s.defaults))
	if err == nil {
		data.Observed, err = s.noise.addTo(ctx, data.Clean, draw.stream(s.name+" noise", s.drawParams(), s.defaults))
	}
	if err != nil {
		return Data{}, fmt.Errorf("data set %s: %w", s.name, err)
	}
	if view, ok := s.model.(distorted); ok {
		view.distort(data.Clean)
		view.distort(data.Observed)
	}
	data.Simulated = true
	return data, nil
}

func samplesParam(samples *int) param.Param {
	return param.Int(samples, "samples", "number of samples").Between(2, limit.Samples)
}

func periodParam(period *float64) param.Param {
	return param.Float(period, "period", "mean number of samples in a cycle").Between(4, 1e6)
}
