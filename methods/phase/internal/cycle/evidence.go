package cycle

import (
	"math"

	"flowtopo/methods/internal/dsp"

	"gonum.org/v1/gonum/floats"
)

// Share returns the share of the variance about the baselines that the cycle explains.
func (m *Model) Share() float64 {
	all := 0.0
	for _, level := range m.level {
		all += floats.Dot(level, level) / float64(len(level))
	}
	return max(1-floats.Sum(m.variance)/all, 0)
}

// Followed reports, for each sample, whether the signal round it follows the cycle. It does not in a pause, where
// either the cycle fades or its phase stands still.
func (m *Model) Followed() []bool {
	const (
		leastSize = 0.25 // of a cycle, relative to the template, unless its shape is unmistakable
		// These are squared correlations with the template, relative to that of the whole signal.
		leastLikeness, sureLikeness = 0.2, 0.8
		leastSpeed                  = 1.0 / 25 // relative to the mean, over a mean period
	)
	n := len(m.Phase)
	product, expected, observed := make([]float64, n), make([]float64, n), make([]float64, n)
	for c, t := range m.Templates {
		if t.Harmonics == 0 {
			continue
		}
		for i, y := range m.level[c] {
			value, _ := t.At(m.Phase[i])
			product[i] += value * y
			expected[i] += value * value
			observed[i] += y * y
		}
	}
	usual := math.Pow(floats.Sum(product), 2) / (floats.Sum(expected) * floats.Sum(observed))
	sums := make([]float64, n+1)
	for _, values := range [][]float64{product, expected, observed} {
		averageOverTurns(values, m.Phase, 1, sums)
		averageOverTurns(values, m.Phase, 1, sums)
	}
	followed, half := make([]bool, n), int(m.Period()/2)+1
	for i := range followed {
		from, to := max(i-half, 0), min(i+half, n-1)
		moves := m.Phase[to]-m.Phase[from] > leastSpeed*float64(to-from)/m.Period()
		size := product[i] / expected[i]
		likeness := size * product[i] / observed[i] / usual
		followed[i] = moves && (size > leastSize && likeness > leastLikeness || size > 0 && likeness > sureLikeness)
	}
	return followed
}

// Repeats returns how many times the followed samples show the cycle. Each phase counts by the template's power there,
// so one event between two flat stretches counts once.
func (m *Model) Repeats(followed []bool) float64 {
	const points = 512
	powers := make([]float64, points)
	for _, t := range m.Templates {
		for k, value := range t.turn(points) {
			powers[k] += value * value
		}
	}
	seen := 0.0
	for i := 1; i < len(followed); i++ {
		if followed[i] {
			k, _ := locate(m.Phase[i], points)
			seen += powers[k] * (m.Phase[i] - m.Phase[i-1])
		}
	}
	return seen * points / max(floats.Sum(powers), leastVariance)
}

// Advantage returns how much better the cycle describes the channels than noise of any smooth spectrum does, in
// -2 log likelihood. A flexible phase can bend a template to much that is not cyclic, but not cheaply.
func (m *Model) Advantage() float64 {
	const baselineCharge = 2 // for each turn of each channel
	n, d := float64(len(m.Phase)), float64(len(m.x))
	advantage := -n * d * m.Cost()
	for c, x := range m.x { // noise may have the baseline too, at the same charge
		advantage += min(autoregressionCost(x)-baselineCharge*m.drift[c]*m.Turns(), autoregressionCost(m.level[c]))
	}
	return advantage
}

// autoregressionCost returns -2 log likelihood of the best autoregression of x, with the Bayesian charge for its order.
func autoregressionCost(x []float64) float64 {
	const mostOrder = 24
	n := float64(len(x))
	variance := max(floats.Dot(x, x)/n, leastVariance)
	least := n * math.Log(variance)
	for order, reflection := range dsp.Reflections(x, min(mostOrder, len(x)/4)) {
		variance = max(variance*(1-reflection*reflection), leastVariance)
		least = min(least, n*math.Log(variance)+float64(order)*math.Log(n))
	}
	return least
}
