package persistence

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func mustCompute(t testing.TB, e *Edges, threshold float64) Diagram {
	t.Helper()
	d, err := Compute(t.Context(), e, Options{Threshold: threshold})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func checkSameBars(t *testing.T, what string, got, want Diagram) {
	t.Helper()
	slices.SortFunc(want.H0, longestFirst)
	slices.SortFunc(want.H1, longestFirst)
	if !slices.Equal(got.H0, want.H0) || !slices.Equal(got.H1, want.H1) {
		t.Fatalf("%s (-want +got):\n%s", what, cmp.Diff(want, got))
	}
}

func TestAgreesWithBoundaryReduction(t *testing.T) {
	for _, in := range inputs {
		t.Run(in.name, func(t *testing.T) {
			for seed := range 50 {
				n := seed % 25
				if seed == 0 {
					n = 66 // more than one word of bits
				}
				e := in.make(seeded(seed), n)
				checkSameBars(t, fmt.Sprint("seed ", seed), mustCompute(t, e, 0), reduceBoundaries(e, math.MaxFloat64))
			}
		})
	}
}

// bracketed gives bounds of many widths, of which some say nothing.
type bracketed struct{ *Edges }

func (b bracketed) Bounds(low, high []float64, first, v int) (exact bool) {
	for k := range low {
		scale, width := b.At(first+k, v), []float64{0, 1e-3, 0.01, 0.1, 1}[(k+v)%5]
		if low[k], high[k] = scale*(1-width), scale*(1+width); width == 1 {
			low[k], high[k] = 0, math.Inf(1)
		}
	}
	return false
}

func (e *Edges) filteredEdge(p edgeIndex) filteredEdge {
	return filteredEdge{e.At(p.high(), p.low()), p}
}

// edgeByEdge adds every edge by itself, in order.
func edgeByEdge(e *Edges) *cohomology {
	var all []filteredEdge
	for v := range e.Len() {
		for u := range v {
			all = append(all, e.filteredEdge(indexOf(u, v)))
		}
	}
	slices.SortFunc(all, filteredEdge.compare)
	plain := newCohomology(e.Len())
	for _, m := range all {
		if m.scale < math.Inf(1) {
			plain.add(m)
		}
	}
	return plain
}

// Boundary reduction is too slow for inputs large enough to have many bands, so here edgeByEdge is the slow twin.
func TestBandsAndBatchesChangeNothing(t *testing.T) {
	for _, in := range inputs {
		t.Run(in.name, func(t *testing.T) {
			for seed, n := range []int{128, 200, 321, 530} {
				e := in.make(seeded(seed), n)
				if n > 200 && slices.Contains([]string{"random", "bipartite", "missing edges", "ties and zeros", "near ties"}, in.name) {
					break // these have too many loops to be quick, and nothing to skip
				}
				end := filteredEdge{math.MaxFloat64, lastIndex}
				want := edgeByEdge(e).diagram(end)
				for i, cutUp := range []tuning{tuningFor(n), {planes: 5, band: 1, widest: 4}, {planes: 1, band: 3, widest: 9}} {
					for _, source := range []Source{e, bracketed{e}} {
						got, err := run(t.Context(), source, end, cutUp)
						if err != nil {
							t.Fatal(err)
						}
						checkSameBars(t, fmt.Sprintf("%d vertices, tuning %d, %T", n, i, source), got.diagram(end), want)
					}
				}
			}
		})
	}
}

func TestThresholdMarksWhatItCuts(t *testing.T) {
	for _, in := range inputs {
		for seed := range 12 {
			e := in.make(seeded(seed), 10+3*seed)
			threshold := e.At(0, 1)
			if threshold == 0 || math.IsInf(threshold, 1) {
				continue
			}
			want := reduceBoundaries(e, threshold)
			slices.SortFunc(want.H0, longestFirst)
			for _, bars := range [][]Bar{want.H0[1:], want.H1} {
				for i := range bars {
					if math.IsInf(bars[i].Death, 1) {
						bars[i].Death, bars[i].Truncated = threshold, true
					}
				}
			}
			checkSameBars(t, fmt.Sprint(in.name, ", seed ", seed), mustCompute(t, e, threshold), want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, bad := range []float64{math.NaN(), -1, math.Inf(-1)} {
		e := cloud(2, noisyLoop)(seeded(1), 300)
		e.Row(250)[17] = bad
		if _, err := Compute(t.Context(), e, Options{}); err == nil || !strings.Contains(err.Error(), "17 and 250") {
			t.Errorf("an edge of %v: got %v", bad, err)
		}
		if _, err := Compute(t.Context(), NewEdges(3), Options{Threshold: bad}); err == nil {
			t.Errorf("a threshold of %v was accepted", bad)
		}
	}
	if err := CheckSize(100_000); !errors.Is(err, ErrBudget) || !strings.Contains(err.Error(), "40.0 GB") {
		t.Errorf("storing 100,000 vertices: got %v", err)
	}
	if _, err := ComputeFrom(t.Context(), &Edges{n: 100_000}, Options{}); !errors.Is(err, ErrBudget) {
		t.Errorf("100,000 vertices: got %v", err)
	}
	full := newCohomology(4)
	full.cocycles.bytes = cocycleBudget
	square := []filteredEdge{{1, indexOf(0, 1)}, {2, indexOf(1, 2)}, {3, indexOf(2, 3)}, {4, indexOf(3, 0)}}
	if err := full.addAll(t.Context(), square); !errors.Is(err, ErrBudget) {
		t.Errorf("with no memory left for cocycles: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Compute(ctx, NewEdges(100), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: got %v", err)
	}
}

func BenchmarkCompute(b *testing.B) {
	for _, in := range inputs {
		b.Run(in.name, func(b *testing.B) {
			e := in.make(seeded(1), 1000)
			for b.Loop() {
				mustCompute(b, e, 0)
			}
		})
	}
}
