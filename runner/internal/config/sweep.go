package config

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strconv"

	"flowtopo/param"
)

// Axis is one swept parameter.
type Axis struct {
	Address
	Key    string   `json:"key"`
	Values []string `json:"values"` // canonical
	Cells  []string `json:"cells"`  // the values as tables show them
	// LogCount is the count of a logarithmic range, and 0 for any other axis.
	LogCount int  `json:"log_count,omitempty"`
	Pair     int  `json:"pair,omitempty"`    // shared by the axes that move together; 0 for an axis on its own
	Sampled  bool `json:"sampled,omitempty"` // the budget applies to it
}

func (l *loader) readSweep(sweep *node) error {
	if sweep == nil || sweep.kind == null {
		return nil
	}
	if sweep.kind != mapping {
		return sweep.errorf("sweep should map keys to lists, such as \"dataset.snr_db: [0, 10]\"")
	}
	values := 0
	for _, f := range sweep.fields {
		if slices.Contains(Keys, f.name) || isIdentity(f.name) {
			return f.errorf("%s cannot be an axis: sweep parameters, list data sets and methods under their own keys, "+
				"and use repeats for more draws", f.name)
		}
		address, params, err := l.resolve(f.name, f.place)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(l.axes, func(other Axis) bool { return other.overlaps(address) }); i >= 0 {
			return f.errorf("%s sweeps the same parameter as %s", f.name, l.axes[i].Key)
		}
		axis := Axis{Address: address, Key: f.name}
		items := f.value.asList()
		if f.value.kind == mapping {
			if items, axis.LogCount, err = expandRange(f.value, params[0].Kind == param.KindInt); err != nil {
				return err
			}
		}
		if len(items) == 0 {
			return f.errorf("%s has no values", f.name)
		}
		if values += len(items) - 1; values >= MaxJobs { // so that a huge sweep is refused before it is read
			return f.errorf("the sweep has more than %d jobs, which is the limit", MaxJobs)
		}
		if err := axis.fill(params, items); err != nil {
			return err
		}
		l.axes, l.swept = append(l.axes, axis), append(l.swept, swept{f.place, params[0]})
	}
	return nil
}

func (a *Axis) fill(params []param.Param, items []*node) error {
	a.Values, a.Cells = make([]string, len(items)), make([]string, len(items))
	for i, item := range items {
		value, err := canonical(a.Address, params, item)
		if err != nil {
			return err
		}
		if a.Values[i], a.Cells[i] = value, value; a.Field != "" && value[0] == '"' {
			_ = json.Unmarshal([]byte(value), &a.Cells[i]) // made by toJSON
		}
	}
	if distinct(a.Cells) < distinct(a.Values) {
		a.Cells = slices.Clone(a.Values)
	}
	return nil
}

func distinct(texts []string) int { return len(slices.Compact(slices.Sorted(slices.Values(texts)))) }

// span is a range of numbers. It has either a step or a count.
type span struct {
	from, to, step float64
	count          int
	log            bool
}

// RangeParams describes the keys of a range.
func RangeParams() param.List { return new(span).params() }

func (s *span) params() param.List {
	return param.List{
		param.Float(&s.from, "from", "the first value"),
		param.Float(&s.to, "to", "the last value; with step, the bound"),
		param.Float(&s.step, "step", "the difference between neighbouring values"),
		param.Int(&s.count, "count", "the number of values").Between(2, MaxJobs),
		param.Bool(&s.log, "log", "space the values by a constant ratio; needs count"),
	}
}

func readSpan(n *node) (span, error) {
	var s span
	params := s.params()
	if err := n.only(params.Names()...); err != nil {
		return s, err
	}
	for _, p := range params {
		if value := n.get(p.Name); value != nil {
			if err := set(p, value); err != nil {
				return s, err
			}
		}
	}
	switch {
	case n.get("from") == nil || n.get("to") == nil || (n.get("step") == nil) == (n.get("count") == nil):
		return s, n.errorf("a range needs from, to, and either step or count")
	case s.log && (s.count == 0 || s.from <= 0 || s.to <= 0):
		return s, n.errorf("a logarithmic range needs count, and from and to above 0")
	case s.count == 0 && (s.step == 0 || s.from != s.to && (s.to > s.from) != (s.step > 0)):
		return s, n.errorf("steps of %g do not lead from %g to %g", s.step, s.from, s.to)
	}
	return s, nil
}

func expandRange(n *node, whole bool) (items []*node, logCount int, err error) {
	s, err := readSpan(n)
	if err != nil {
		return nil, 0, err
	}
	var values []float64
	if s.log {
		values, logCount = s.logarithmic(whole), s.count
	} else if values = s.linear(); values == nil {
		return nil, 0, n.errorf("the range has more values than the limit of %d jobs", MaxJobs)
	}
	for _, v := range values {
		text, _ := json.Marshal(v) // finite; unlike %g, it writes a million as a whole number
		items = append(items, &node{place: n.place, kind: scalar, tag: "!!float", text: string(text)})
	}
	return items, logCount, nil
}

// linear works in exact fractions, so that three steps of 0.1 make 0.3. It returns nil for too many values.
func (s span) linear() []float64 {
	decimal := func(v float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'g', -1, 64))
		return r
	}
	at, step, count := decimal(s.from), decimal(s.step), s.count
	width := new(big.Rat).Sub(decimal(s.to), at)
	if count > 0 {
		step.Quo(width, big.NewRat(int64(count-1), 1))
	} else {
		steps := width.Quo(width, step)
		if steps.Cmp(big.NewRat(MaxJobs, 1)) >= 0 {
			return nil
		}
		count = int(new(big.Int).Quo(steps.Num(), steps.Denom()).Int64()) + 1
	}
	values := make([]float64, count)
	for i := range values {
		values[i], _ = at.Float64()
		at.Add(at, step)
	}
	return values
}

// logarithmic rounds to ten digits, which hides the last bits in which processors differ.
func (s span) logarithmic(whole bool) []float64 {
	values := make([]float64, s.count)
	for i := range values {
		share := float64(i) / float64(s.count-1)
		v := math.Exp((1-share)*math.Log(s.from) + share*math.Log(s.to))
		if values[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 10, 64), 64); whole {
			values[i] = math.Round(values[i])
		}
	}
	values[0], values[s.count-1] = s.from, s.to
	return slices.Compact(values)
}
