package neighbourhood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/median"
	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

const (
	tolerance = 1e-9 // of the mean distance to the samples
	mostSteps = 200
	// lastStep is the length, relative to the distance to the closest sample, of a Newton step that needs no
	// checking: what it leaves is of the order of its square.
	lastStep = 1e-4
)

// Median sets into to the geometric median of the given samples: the point with the least sum of distances.
//
// It takes Newton steps, and falls back on Weiszfeld's step, as modified by Vardi and Zhang (2000) to leave or
// stop at a sample, whenever Newton's does not lower the sum.
func Median(into []float64, x signal.Signal, samples []int) {
	if len(into) == 1 {
		into[0] = median.Of(x.Select(samples).Values)
		return
	}
	Mean(into, x, samples)
	here, trial := newPull(len(into)), newPull(len(into))
	here.measure(into, x, samples)
	for range mostSteps {
		if here.optimal() {
			break
		}
		newton := here.coincident == 0 && here.solveNewton()
		if newton && floats.Norm(here.step, 2) <= lastStep*floats.Distance(here.at, x.At(here.closest), 2) {
			floats.Add(here.at, here.step)
			break
		}
		if !here.improve(trial, newton, x, samples) {
			break
		}
		here, trial = trial, here
		if floats.Distance(here.at, trial.at, 2) <= tolerance*here.total/float64(len(samples)) {
			break
		}
	}
	copy(into, here.at)
}

// pull is the sum of distances to the samples at one point, with its derivatives.
type pull struct {
	at         []float64
	total      float64
	force      []float64 // the sum of unit vectors to the samples: minus the gradient
	stiffness  []float64 // the lower triangle of the Hessian
	weight     float64   // the sum of inverse distances
	coincident float64   // the number of samples at the point itself, which the other sums leave out
	closest    int
	step       []float64
}

func newPull(d int) *pull {
	memory := make([]float64, d*(d+3))
	return &pull{at: memory[:d], force: memory[d : 2*d], step: memory[2*d : 3*d], stiffness: memory[3*d:]}
}

func (p *pull) measure(at []float64, x signal.Signal, samples []int) {
	copy(p.at, at)
	if len(at) == 3 {
		p.measureInSpace(x.Values, samples)
		return
	}
	clear(p.force)
	clear(p.stiffness)
	p.total, p.weight, p.coincident = 0, 0, 0
	d, least := len(p.at), math.Inf(1)
	for _, j := range samples {
		point := x.Values[j*d : (j+1)*d]
		distance := math.Sqrt(nearest.SquaredDistance(p.at, point))
		if distance < least {
			least, p.closest = distance, j
		}
		if distance == 0 {
			p.coincident++
			continue
		}
		inverse := 1 / distance
		p.total += distance
		p.weight += inverse
		for r, v := range point {
			unit := (v - p.at[r]) * inverse
			p.force[r] += unit
			for c := range r + 1 {
				p.stiffness[r*d+c] -= unit * inverse * inverse * (point[c] - p.at[c])
			}
		}
	}
	for r := range d {
		p.stiffness[r*d+r] += p.weight
	}
}

// measureInSpace is measure for three channels, with the sums in registers.
func (p *pull) measureInSpace(values []float64, samples []int) {
	var total, weight, fx, fy, fz, xx, yx, yy, zx, zy float64
	at, least := [3]float64(p.at), math.Inf(1)
	p.coincident = 0
	for _, j := range samples {
		point := (*[3]float64)(values[3*j:])
		x, y, z := point[0]-at[0], point[1]-at[1], point[2]-at[2]
		distance := math.Sqrt(x*x + y*y + z*z)
		if distance < least {
			least, p.closest = distance, j
		}
		if distance == 0 {
			p.coincident++
			continue
		}
		inverse := 1 / distance
		x, y, z = x*inverse, y*inverse, z*inverse
		total, weight, fx, fy, fz = total+distance, weight+inverse, fx+x, fy+y, fz+z
		xi, yi := x*inverse, y*inverse
		xx, yx, yy, zx, zy = xx+xi*x, yx+xi*y, yy+yi*y, zx+xi*z, zy+yi*z
	}
	p.total, p.weight = total, weight
	copy(p.force, []float64{fx, fy, fz})
	copy(p.stiffness, []float64{weight - xx, 0, 0, -yx, weight - yy, 0, -zx, -zy, xx + yy})
}

func (p *pull) optimal() bool { return floats.Norm(p.force, 2) <= p.coincident+tolerance }

// improve measures into trial a point with a lower sum, and reports whether it found one.
func (p *pull) improve(trial *pull, newton bool, x signal.Signal, samples []int) bool {
	if p.coincident == 0 {
		if newton {
			for range 3 {
				trial.measure(floats.AddTo(trial.at, p.at, p.step), x, samples)
				if trial.total < p.total {
					return true
				}
				floats.Scale(0.25, p.step)
			}
		}
		// Newton fails where the sum has a corner, which is at a sample.
		if trial.measure(x.At(p.closest), x, samples); trial.total < p.total {
			return true
		}
	}
	share := 1 - p.coincident/floats.Norm(p.force, 2)
	trial.measure(floats.AddScaledTo(trial.at, p.at, share/p.weight, p.force), x, samples)
	return trial.total < p.total
}

// solveNewton solves stiffness·step = force by elimination, which spoils the stiffness. It fails if the samples
// lie on one line through the point.
func (p *pull) solveNewton() bool {
	d, h := len(p.at), p.stiffness
	copy(p.step, p.force)
	for k := range d {
		if h[k*d+k] <= 1e-12*p.weight {
			return false
		}
		for r := k + 1; r < d; r++ {
			ratio := h[r*d+k] / h[k*d+k]
			p.step[r] -= ratio * p.step[k]
			for c := k + 1; c <= r; c++ {
				h[r*d+c] -= ratio * h[c*d+k]
			}
		}
	}
	for k := d - 1; k >= 0; k-- {
		for r := k + 1; r < d; r++ {
			p.step[k] -= h[r*d+k] * p.step[r]
		}
		p.step[k] /= h[k*d+k]
	}
	return true
}
