package residual

import (
	"math"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/internal/dsp"
)

// shrink denoises rows in place, and returns the number of directions' worth of noise that it lets through.
func shrink(rows *mat.Dense) float64 {
	restore := dsp.Centre(rows)
	defer restore()
	return 1 + shrinkCentred(rows)
}

func shrinkCentred(rows *mat.Dense) (passed float64) {
	count, size := rows.Dims()
	short, long := min(count, size), float64(max(count, size))
	var wide mat.Matrix = rows // the smaller Gram matrix has the same eigenvalues
	if count > size {
		wide = rows.T()
	}
	var gram mat.SymDense
	gram.SymOuterK(1/long, wide)
	if allBelow(&gram, noiseEdge(float64(short)/long)) { // as in most groups
		rows.Zero()
		return 0
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return float64(short)
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	kept, scores := mat.NewDense(count, size, nil), mat.NewVecDense(int(long), nil)
	for k, value := range eigen.RawValues() {
		keep := shrinkage(value, float64(short)/long)
		if keep == 0 {
			continue
		}
		scores.MulVec(wide.T(), vectors.ColView(k))
		if count > size {
			kept.RankOne(kept, keep, scores, vectors.ColView(k))
		} else {
			kept.RankOne(kept, keep, vectors.ColView(k), scores)
		}
		passed += keep * keep
	}
	rows.Copy(kept)
	return passed
}

// shrinkage is the gain of Gavish and Donoho (2017) for an eigenvalue of a covariance with unit noise, estimated from
// 1/ratio times as many vectors as it has dimensions.
func shrinkage(value, ratio float64) float64 {
	if value <= noiseEdge(ratio) {
		return 0
	}
	return math.Sqrt(max((value-ratio-1)*(value-ratio-1)-4*ratio, 0)) / value
}

// noiseEdge is the top of the range of the eigenvalues of such a covariance of noise (Marchenko and Pastur 1967).
func noiseEdge(ratio float64) float64 { return (1 + math.Sqrt(ratio)) * (1 + math.Sqrt(ratio)) }

// allBelow reports whether every eigenvalue is below limit, at a small part of the cost of finding them.
func allBelow(s *mat.SymDense, limit float64) bool {
	var rest mat.SymDense
	rest.ScaleSym(-1, s)
	for k := range s.SymmetricDim() {
		rest.SetSym(k, k, limit-s.At(k, k))
	}
	_, definite := lapack64.Potrf(rest.RawSymmetric())
	return definite
}
