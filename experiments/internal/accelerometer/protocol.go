package accelerometer

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"flowtopo/experiments/internal/trial"
	"flowtopo/experiments/internal/view"
	"flowtopo/methods"
	"flowtopo/methods/embedding"
	"flowtopo/param"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

const (
	// leastCycleShare is the share of a cycle that a stretch must cover: the filtration bridges a small gap.
	leastCycleShare = 0.85
	// mostStretch bounds a lengthened stretch, whose persistence is computed ten times.
	mostStretch = 3500
)

var (
	averages = []methods.Average{methods.Mean, methods.Median}
	scales   = []methods.Scale{methods.Birth, methods.Mid, methods.Death, methods.Beyond}
)

// protocol is one filtration at work on one segment.
type protocol struct {
	*trial.Trial[methods.Filtration]
	start int // of the segment in the recording
	delay int // between the coordinates that stand for a single channel; 0 if there are several
	space methods.Space
	loop  methods.Loop

	isShown bool // figures need its trajectories
}

// trajectory is the segment's states after a filter.
type trajectory struct {
	filter
	states signal.Signal
}

func (p *protocol) run(ctx context.Context) error {
	if err := p.findLoop(ctx); err != nil {
		return err
	}
	p.Add(trial.LoopOf(p.loop, p.Data.Phase))
	trajectories := []trajectory{{filter{unfiltered, unfiltered}, p.states(p.Data.Observed)}}
	if space, ok := p.space.(methods.Neighbourhoods); !ok {
		p.Warn("%s has no neighbourhoods to average over, so it gives only a diagram", p.Job.Method.Name)
	} else if p.loop.Missing == "" {
		filtered, err := p.filter(ctx, space)
		if err != nil {
			return err
		}
		trajectories = append(trajectories, filtered...)
	}
	if !p.isShown {
		return nil
	}
	return p.addPictures(trajectories)
}

// addSegment records the segment, and returns its period, or NaN if it does not repeat.
func (p *protocol) addSegment() float64 {
	period, found := embedding.Period(p.Data.Observed)
	if !found {
		period = math.NaN()
		p.Warn("the segment of %s does not repeat, so its loop may be noise", p.Data.Title)
	}
	row := segmentRow{p.start, p.Data.Observed.Len(), period}
	p.Add(table.Of(segmentTable, "The samples that are filtered, and their period.", []segmentRow{row}))
	return period
}

// checkStretch warns if the method's stretch is too short to close the loop, and lengthens it if asked to.
func (p *protocol) checkStretch(period float64, lengthen bool) error {
	stretch, err := strconv.Atoi(trial.Setting(p.Job.Method, "stretch"))
	if err != nil {
		return nil // the method derives its stretch from the period
	}
	if math.IsNaN(period) || float64(stretch) >= leastCycleShare*period {
		return nil
	}
	if !lengthen || period > mostStretch {
		p.Warn("a stretch of %d samples is well short of a cycle, so its loop may be noise: "+
			"raise stretch, or lower the rate (dataset.resample and dataset.rate)", stretch)
		return nil
	}
	p.Warn("a stretch of %d samples is well short of a cycle, so it is lengthened to one (options.whole_cycle)", stretch)
	return p.override("stretch", strconv.Itoa(int(math.Ceil(period))))
}

func (p *protocol) override(name, value string) error {
	return p.Method.Params().Apply(param.Setting{Name: name, Value: value})
}

func (p *protocol) findLoop(ctx context.Context) (err error) {
	if x := p.Data.Observed; x.Dim() == 1 {
		p.delay = decorrelation(x.Values)
		if trial.Setting(p.Job.Method, "embed") == methods.NoEmbedding.String() {
			delays := methods.Embedding{Dim: delayDim, Delay: p.delay}
			p.Warn("one channel has no loop as it is, so the states are its delay coordinates (embed: %s)", delays)
			if err := p.override("embed", delays.String()); err != nil {
				return err
			}
		}
	}
	if p.space, err = p.Method.Build(ctx, p.Data.Observed); err != nil {
		return err
	}
	if p.loop, err = trial.FindLoop(ctx, p.space); err != nil {
		return err
	}
	notes := p.space.Notes()
	p.loop.Describe(&notes)
	p.Heed(notes)
	return nil
}

// states returns the points in which x's loop is measured and drawn: its samples, or a single channel's delays.
func (p *protocol) states(x signal.Signal) signal.Signal {
	if p.delay == 0 {
		return x
	}
	states := embedding.Delay(x, delayDim, p.delay)
	for c := 1; c < delayDim; c++ {
		states.Channels[c] = fmt.Sprintf("%s, %d later", x.Channels[0], c*p.delay)
	}
	return states
}

// filter applies each average at each scale, and records what it keeps.
func (p *protocol) filter(ctx context.Context, space methods.Neighbourhoods) ([]trajectory, error) {
	raw, clean := p.Data.Observed, p.Data.Clean
	rawLoop, err := loopLength(ctx, p.states(raw).Select(space.Stretch()))
	if err != nil {
		return nil, err
	}
	var rows []kept
	var trajectories []trajectory
	for _, average := range averages {
		for _, scale := range scales {
			epsilon := scale.Of(p.loop.Bar)
			x, err := space.Filter(ctx, epsilon, average)
			if err != nil {
				return nil, err
			}
			t := trajectory{filter{string(average), scale.String()}, p.states(x)}
			loop, err := loopLength(ctx, t.states.Select(space.Stretch()))
			if err != nil {
				return nil, err
			}
			trajectories, rows = append(trajectories, t), append(rows, kept{
				filter: t.filter, Epsilon: epsilon,
				Amplitude: share(amplitude(x), amplitude(raw)), Persistence: share(loop, rawLoop),
				Roughness: share(roughness(x), roughness(raw)), RMSE: rmse(x, clean), RawRMSE: rmse(raw, clean),
			})
		}
	}
	p.Add(table.Of(keptTable, "What each filter keeps of the signal, on each draw.", rows))
	return trajectories, nil
}

// addPictures records the diagram and the trajectories, of which the first is the raw one.
func (p *protocol) addPictures(trajectories []trajectory) error {
	units := p.Data.Units
	if p.delay > 0 {
		units = slices.Repeat(units, delayDim)
	}
	axes, err := view.Of(trajectories[0].states, units, 3)
	if err != nil {
		return err
	}
	// Later states hold samples that no filter reaches.
	whole := max(1, p.space.Complete()-(delayDim-1)*p.delay)
	stretch := p.space.Stretch()
	rows := make([]position, 0, whole*len(trajectories))
	for _, t := range trajectories {
		projected := axes.Project(t.states)
		for i := range whole {
			at := projected.At(i)
			rows = append(rows, position{
				filter: t.filter, Sample: p.start + i, X: at[0], Y: at[1], Z: at[2],
				InStretch: stretch[0] <= i && i <= stretch[len(stretch)-1],
			})
		}
	}
	p.AddPictures(trial.BarsOf(p.loop.Diagram), axes.Table(),
		table.Of(trajectoriesTable, "The raw and the filtered trajectories of the examples.", rows))
	return nil
}
