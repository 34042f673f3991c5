package residual

import (
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// pooled filters all channels together, with their cross-spectrum estimated from all frames at the same phase of
// the cycle. Without a phase it pools every frame.
func pooled(f frames, x [][]float64, phase []float64, period float64) [][]float64 {
	groups := 1
	if phase != nil {
		groups = max(int(period/float64(f.hop)), 1)
	}
	members := f.byPhase(phase, groups)
	s, d := f.analyse(x), len(x)
	cross := make([]complex128, groups*f.bins*d*d)
	for g, frames := range members {
		for _, t := range frames {
			addCross(cross[g*f.bins*d*d:], s, t*f.bins, f.bins)
		}
	}
	// Neighbouring cells are pooled too, until there are enough independent ones.
	enough := float64(8 * (d + 1))
	perCell := float64(f.count) / float64(groups)
	groupReach := min(1, groups/3)
	worth := perCell * float64(2*groupReach+1) / 2.5
	if groups > 1 {
		worth = perCell * 1.5
	}
	binReach := min(int(enough/worth/2+0.5), 4)
	w := newGain(d)
	for g, frames := range members {
		for bin := range f.bins {
			clear(w.cross)
			cells := 0
			low, high := max(bin-binReach, 0), min(bin+binReach+1, f.bins)
			for h := g - groupReach; h <= g+groupReach; h++ {
				near := (h + groups) % groups
				cells += len(members[near]) * (high - low)
				for k, z := range cross[(near*f.bins+low)*d*d : (near*f.bins+high)*d*d] {
					w.cross[k%(d*d)] += z
				}
			}
			w.solve(float64(cells), worth*max(0.8*float64(high-low), 1))
			for _, t := range frames {
				w.apply(s, t*f.bins+bin)
			}
		}
	}
	return f.synthesise(s)
}

// addCross adds to cross the outer product of the channels in each of count cells from first on.
func addCross(cross []complex128, s spectra, first, count int) {
	d := len(s)
	for a := range d {
		for b := a; b < d; b++ {
			u, v := s[a][first:first+count], s[b][first:first+count]
			for k := range u {
				cross[(k*d+a)*d+b] += u[k] * cmplx.Conj(v[k])
			}
		}
	}
}

// gain is the Wiener filter of one cell's channels.
type gain struct {
	cross   []complex128 // the upper triangle of the summed cross-spectrum
	matrix  []complex128
	in      []complex128
	real    *mat.SymDense // the Hermitian matrix A+iB as [A -B; B A]
	eigen   mat.EigenSym
	values  []float64
	vectors mat.Dense
}

func newGain(d int) *gain {
	return &gain{
		cross: make([]complex128, d*d), matrix: make([]complex128, d*d), in: make([]complex128, d),
		real: mat.NewSymDense(2*d, nil), values: make([]float64, 2*d),
	}
}

// solve keeps each principal direction of the cross-spectrum by as much as it stands out of the Marchenko-Pastur
// spread that unit noise shows in so many independent cells.
func (w *gain) solve(cells, independent float64) {
	d := len(w.in)
	clear(w.matrix)
	ratio := float64(d) / independent
	for a := range d {
		for b := a; b < d; b++ {
			z := w.cross[a*d+b] / complex(cells, 0)
			w.real.SetSym(a, b, real(z))
			w.real.SetSym(d+a, d+b, real(z))
			w.real.SetSym(a, d+b, -imag(z))
			w.real.SetSym(b, d+a, imag(z))
		}
	}
	if allBelow(w.real, noiseEdge(ratio)) || !w.eigen.Factorize(w.real, true) {
		return
	}
	w.eigen.VectorsTo(&w.vectors)
	for k, value := range w.eigen.Values(w.values) {
		keep := shrinkage(value, ratio)
		if keep == 0 {
			continue
		}
		for a := range d {
			for b := range d {
				u := w.vectors.At(b, k)
				w.matrix[a*d+b] += complex(keep*w.vectors.At(a, k)*u, keep*w.vectors.At(d+a, k)*u)
			}
		}
	}
}

func (w *gain) apply(s spectra, cell int) {
	for c := range s {
		w.in[c] = s[c][cell]
	}
	for a := range s {
		var sum complex128
		for b, z := range w.in {
			sum += w.matrix[a*len(s)+b] * z
		}
		s[a][cell] = sum
	}
}

// local keeps each cell by as much as the power round it, in time and frequency, exceeds that of noise.
func local(f frames, x [][]float64) [][]float64 {
	const (
		frameReach = 3
		threshold  = 2.2
	)
	s := f.analyse(x)
	across := make([]float64, f.count*f.bins)
	for _, cells := range s {
		for t := range f.count {
			row := cells[t*f.bins : (t+1)*f.bins]
			for bin, z := range row {
				across[t*f.bins+bin] = power(z)/2 + (power(row[max(bin-1, 0)])+power(row[min(bin+1, f.bins-1)]))/4
			}
		}
		for t := range f.count {
			low, high := max(t-frameReach, 0), min(t+frameReach+1, f.count)
			for bin := range f.bins {
				sum := 0.0
				for near := low; near < high; near++ {
					sum += across[near*f.bins+bin]
				}
				noise := threshold * float64(high-low)
				cells[t*f.bins+bin] *= complex(1-noise/max(sum, noise), 0)
			}
		}
	}
	return f.synthesise(s)
}
