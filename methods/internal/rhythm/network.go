package rhythm

import "gonum.org/v1/gonum/floats"

// Weights are the two networks that judge candidates. Run `make weights` after any change to the features, or to how
// marks are found.
type Weights struct {
	Cycle  Network // whether one cycle is right
	Rhythm Network // whether a candidate is
}

// Network is a perceptron with one hidden layer of rectified units. It turns features into log odds.
type Network struct {
	Units [][]float64 // for each: the weight of its output, its bias, and a weight for each feature
	Bias  float64
}

// Apply returns the log odds.
func (n Network) Apply(features []float64) float64 {
	sum := n.Bias
	for _, unit := range n.Units {
		sum += unit[0] * max(unit[1]+floats.Dot(unit[2:], features), 0)
	}
	return sum
}
