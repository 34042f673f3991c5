package summary

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean with its 95% interval. What is undefined is NaN.
type Estimate struct{ Mean, Low, High float64 }

// Mean returns the mean of the finite values, with Student's interval if there are at least two.
func Mean(values []float64) Estimate {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	switch {
	case len(values) == 0:
		return Estimate{math.NaN(), math.NaN(), math.NaN()}
	case len(values) == 1:
		return Estimate{values[0], math.NaN(), math.NaN()}
	case floats.Min(values) == floats.Max(values): // exactly, without the rounding of a sum
		return Estimate{values[0], values[0], values[0]}
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	half := studentFactor(len(values)) * stat.StdErr(deviation, float64(len(values)))
	return Estimate{mean, mean - half, mean + half}
}

// MeanOf returns the mean of a number from each row, over those in which it is finite.
func MeanOf[Row any](rows []Row, value func(Row) float64) float64 {
	return Mean(Column(rows, value)).Mean
}

// Proportion is Mean for at least one value of 0 or 1. It has the interval of Wilson (1927), which keeps a width when
// all draws agree.
func Proportion(values []float64) Estimate {
	n, p := float64(len(values)), stat.Mean(values, nil)
	z := distuv.UnitNormal.Quantile(0.975)
	centre, half := p+z*z/(2*n), z*math.Sqrt(p*(1-p)/n+z*z/(4*n*n))
	e := Estimate{p, (centre - half) / (1 + z*z/n), (centre + half) / (1 + z*z/n)}
	switch p { // exactly, and not a rounding error beside it
	case 0:
		e.Low = 0
	case 1:
		e.High = 1
	}
	return e
}

// studentFactors keeps quantiles by the number of draws: one takes longer than the rest of a row.
var studentFactors sync.Map

func studentFactor(draws int) float64 {
	factor, ok := studentFactors.Load(draws)
	if !ok {
		factor = distuv.StudentsT{Sigma: 1, Nu: float64(draws - 1)}.Quantile(0.975)
		studentFactors.Store(draws, factor)
	}
	return factor.(float64)
}

// Indicator is 1 if something holds and else 0, so that a mean is a share.
func Indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
