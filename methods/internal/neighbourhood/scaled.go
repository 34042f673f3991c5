package neighbourhood

import (
	"context"

	"flowtopo/methods"
	"flowtopo/signal"
)

// Scaled is a cover at the scale that its query asks for.
type Scaled struct {
	cover   *Cover
	scale   float64
	notes   methods.Notes // NoLoop is set if the scale needs a loop and there is none
	earlier int           // the choices among the notes that are the cover's own
}

// ChooseScale takes the query's scale from the dominant loop of the cover's stretch, unless it is a number.
func (c *Cover) ChooseScale(ctx context.Context) (Scaled, error) {
	scale, notes, err := methods.ChooseScale(ctx, c, c.query.Scale)
	return Scaled{c, scale, notes, len(c.Notes().Choices)}, err
}

// Denoise is [Cover.Filter] with the query's average. Without a loop it returns the signal as it is.
func (s Scaled) Denoise(ctx context.Context) (methods.Denoised, error) {
	if s.notes.NoLoop != "" {
		return methods.Denoised{Signal: s.cover.Samples.Clone(), Notes: s.notes}, nil
	}
	filtered, err := s.cover.Filter(ctx, s.scale, s.cover.query.Average)
	return methods.Denoised{Signal: filtered, Notes: s.notes}, err
}

// Returns is [Cover.FirstReturns]. Without a loop it finds none.
func (s Scaled) Returns(ctx context.Context) (methods.Returns, error) {
	c, notes := s.cover, s.notes
	if notes.NoLoop != "" {
		return methods.Returns{Lags: make([]int, c.Samples.Len()), Notes: notes}, nil
	}
	minLag := c.MinLag(c.query.MinLag)
	notes.Choices = append(notes.Choices, c.Notes().Choices[s.earlier:]...) // the period, if only the lag needs it
	notes.Chose("least lag", "%d samples", minLag)
	notes.Chose("arrival", "%s", c.arrival())
	lags, err := c.FirstReturns(ctx, s.scale)
	return methods.Returns{Lags: lags, Notes: notes}, err
}

// Covered is a Cover, or a space that embeds one.
type Covered interface {
	ChooseScale(context.Context) (Scaled, error)
}

// Apply covers x, chooses the scale, and does a task there: [Scaled.Denoise] or [Scaled.Returns].
func Apply[C Covered, R methods.Denoised | methods.Returns](
	ctx context.Context, x signal.Signal,
	cover func(context.Context, signal.Signal) (C, error), task func(Scaled, context.Context) (R, error),
) (result R, _ error) {
	space, err := cover(ctx, x)
	if err != nil {
		return result, err
	}
	scaled, err := space.ChooseScale(ctx)
	if err != nil {
		return result, err
	}
	return task(scaled, ctx)
}
