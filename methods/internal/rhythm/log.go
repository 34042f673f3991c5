package rhythm

import "math"

const logBits = 8 // of the mantissa, which pick a knot

var knots = func() (all [1 << logBits]struct{ inverse, log float64 }) {
	for k := range all {
		x := 1 + float64(k)/float64(len(all))
		all[k].inverse, all[k].log = 1/x, math.Log(x)
	}
	return all
}()

// quickLog is the logarithm of a positive number to within 1e-10, from a table and a short series (Tang 1990). A search
// takes so many that those of package math would be a fifth of its time.
func quickLog(x float64) float64 {
	bits := math.Float64bits(x)
	knot := &knots[uint8(bits>>(52-logBits))]
	r := math.Float64frombits(bits&(1<<52-1)|1023<<52)*knot.inverse - 1
	return float64(int(bits>>52)-1023)*math.Ln2 + knot.log + r + r*r*(r*(1.0/3)-0.5)
}
