package claims

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/experiments/internal/summary"
)

// estimate is a mean over draws with its 95% interval.
type estimate struct {
	Mean  float64 `col:"mean"`
	Low   float64 `col:"low"`
	High  float64 `col:"high"`
	Draws int     `col:"draws"`

	undefined int // draws left out
}

// estimator makes an estimate from at least one finite value.
type estimator func(values []float64) estimate

func (s series) estimate(e evidence, of estimator) (estimate, error) {
	values, err := s(e)
	if err != nil {
		return estimate{}, err
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	if len(values) == 0 {
		return estimate{}, errors.New("the quantity is undefined on every draw")
	}
	result := of(values)
	result.Draws, result.undefined = len(values), e.Repeats-len(values)
	return result, nil
}

// mean has Student's interval. A lone value, as from a recording, gives an interval of no width.
func mean(values []float64) estimate {
	e := summary.Mean(values)
	if len(values) == 1 {
		e.Low, e.High = e.Mean, e.Mean
	}
	return estimate{Mean: e.Mean, Low: e.Low, High: e.High}
}

// share is for values of 0 and 1.
func share(values []float64) estimate {
	e := summary.Proportion(values)
	return estimate{Mean: e.Mean, Low: e.Low, High: e.High}
}

// variation gives the jackknife pseudo-values (Tukey 1958) of the coefficient of variation in %, centred on that
// coefficient. Their mean and its interval are then those of the coefficient, and they still pair up by draw.
func (s series) variation() series {
	coefficient := func(values []float64) float64 {
		mean, deviation := stat.MeanStdDev(slices.DeleteFunc(slices.Clone(values), math.IsNaN), nil)
		return 100 * deviation / mean
	}
	return func(e evidence) ([]float64, error) {
		values, err := s(e)
		without := slices.Clone(values)
		for i, v := range values {
			if !math.IsNaN(v) {
				without[i] = coefficient(slices.Concat(values[:i], values[i+1:]))
			}
		}
		whole, centre, n := coefficient(values), summary.Mean(without).Mean, len(values)-floats.Count(math.IsNaN, values)
		for i := range values {
			values[i] = whole + float64(n-1)*(centre-without[i])
		}
		return values, err
	}
}

// prediction returns, for an estimate made by mean, the range in which one more draw falls 95% of the time.
func (e estimate) prediction() (low, high float64) {
	half := (e.High - e.Mean) * math.Sqrt(float64(e.Draws+1))
	return e.Mean - half, e.Mean + half
}

func (e estimate) format(number func(float64) string) string {
	text := number(e.Mean)
	if e.Low != e.High {
		text += fmt.Sprintf(" [%s, %s]", number(e.Low), number(e.High))
	}
	if e.undefined > 0 {
		text += fmt.Sprintf(" (%d of %d draws)", e.Draws, e.Draws+e.undefined)
	}
	return text
}

// threeDigits rounds to three significant digits, and at most four decimals.
func threeDigits(v float64) string {
	if math.Abs(v) < 0.00005 {
		return "0"
	}
	decimals := 2 - int(math.Floor(math.Log10(math.Abs(v))))
	return strconv.FormatFloat(v, 'f', min(4, max(0, decimals)), 64)
}

func fourDecimals(v float64) string { return strconv.FormatFloat(v, 'f', 4, 64) }
