package model

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// reparametrise makes the phase advance evenly round the loop. Adding a periodic function of the phase to the phase leaves
// the fit as it is, since the templates bend to match, so no Gauss-Newton step can find the right one. This adds the
// one that makes the phase smoothest in time, by its third differences over so many samples.
func (m *Model) reparametrise(step int) {
	const (
		fewestTurns = 1.5
		harmonics   = 6
		terms       = 2 * harmonics
	)
	stride := max(step/4, 1)
	lag, count := max(step/stride/2, 1), (len(m.Phase)+stride-1)/stride
	if m.Turns() < fewestTurns || count < 3*lag+2*terms {
		return
	}
	rows := mat.NewDense(count, terms+1, nil) // the waves, and last the phase
	for k := range count {
		row := rows.RawRowView(k)
		row[terms] = m.Phase[k*stride]
		waves(row[:terms], row[terms])
	}
	for range 3 {
		for k := range count - lag {
			floats.Sub(rows.RawRowView(k), rows.RawRowView(k+lag))
		}
		count -= lag
	}
	design := rows.Slice(0, count, 0, terms)
	var gram mat.SymDense
	gram.SymOuterK(1, design.T())
	ridge := 1e-6 * gram.Trace() // a whole period of a few samples cannot tell harmonics apart
	for p := range terms {
		gram.SetSym(p, p, gram.At(p, p)+ridge)
	}
	var wobble mat.VecDense
	wobble.MulVec(design.T(), rows.ColView(terms).(*mat.VecDense).SliceVec(0, count))
	var factor mat.Cholesky
	if !factor.Factorize(&gram) || factor.SolveVecTo(&wobble, &wobble) != nil {
		return
	}
	row := make([]float64, terms)
	for i, phase := range m.Phase {
		waves(row, phase)
		m.Phase[i] -= floats.Dot(row, wobble.RawVector().Data)
	}
}

// waves writes the cosine and sine of each harmonic of a phase to dst.
func waves(dst []float64, phase float64) {
	sin, cos := math.Sincos(2 * math.Pi * (phase - math.Floor(phase)))
	for k, z := 0, complex(cos, sin); k < len(dst); k, z = k+2, z*complex(cos, sin) {
		dst[k], dst[k+1] = real(z), imag(z)
	}
}
