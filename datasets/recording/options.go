package recording

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/param"
)

// Options says what to take from a file. The zero value lets the reader choose.
type Options struct {
	Columns  []string // the channels, by name or by position from 0
	Rows     Rows     // the part to read
	Rate     float64  // samples per second, in place of what the file says
	Resample bool     // interpolate linearly on to even times, at Rate if that is given
	Fill     Fill     // what becomes of missing values
	TimeUnit string   // of the time column, in place of what the file says: s, ms, us, ns, min, h or d
	Sheet    string   // of a workbook
	Encoding string   // of a text without a byte-order mark, by a name that browsers know, such as shift_jis

	// OptionPrefix sets how a message spells an option that would help. If it is empty, that is as a flag, such as
	// --time-unit. With "dataset.", it is as the key dataset.time_unit.
	OptionPrefix string
}

// Fill says what becomes of missing values.
type Fill string

// The ways to treat missing values. The empty Fill is FillNone.
const (
	FillNone   Fill = "none"   // they are an error
	FillLinear Fill = "linear" // they are interpolated between their neighbours
)

const auto = "auto"

// ErrOption is wrapped by an error that lies in the options rather than in the file.
var ErrOption = errors.New("wrong option")

// optionError reads as its cause alone.
type optionError struct{ error }

func (optionError) Is(target error) bool { return target == ErrOption }

// Params binds the options to the names that flags and configs use. It spells out an empty Fill and TimeUnit.
func (o *Options) Params() param.List {
	o.Fill, o.TimeUnit = cmp.Or(o.Fill, FillNone), cmp.Or(o.TimeUnit, auto)
	return param.List{
		param.Texts(&o.Columns, "columns", "the channels, by name or by position from 0"),
		param.Var(&o.Rows, "rows", "the data rows from FROM up to but not including TO, counted from 0"),
		param.Float(&o.Rate, "rate", "samples per second, in place of what the file says").
			Between(limit.LeastRate, limit.MostRate).Or(auto, 0),
		param.Bool(&o.Resample, "resample", "interpolate on to even times, at the rate if one is given"),
		param.Choice(&o.Fill, "fill", "what to do with missing values: refuse them, or interpolate", FillNone, FillLinear),
		param.Choice(&o.TimeUnit, "time_unit", "the unit of the time column", auto, "s", "ms", "us", "ns", "min", "h", "d"),
		param.Text(&o.Sheet, "sheet", "the sheet of a workbook"),
		param.Text(&o.Encoding, "encoding", "the code page of a text that is not Unicode, such as windows-1251 or shift_jis"),
	}
}

// name spells an option as the user would type it.
func (o *Options) name(option string) string {
	if o.OptionPrefix == "" {
		return "--" + strings.ReplaceAll(option, "_", "-")
	}
	return o.OptionPrefix + option
}

func (o *Options) request() table.Request {
	return table.Request{Sheet: o.Sheet, ToEnd: o.Rows.To == 0, Flag: o.name}
}

// check catches what a caller who fills in the fields can get wrong.
func (o *Options) check() error {
	for _, p := range o.Params() {
		if err := p.Set(p.String()); err != nil {
			return optionError{err}
		}
	}
	return nil
}

// Rows is the data rows from From up to but not including To, counted from 0. A To of 0 is the file's end.
type Rows struct{ From, To int }

// String returns the form that Set accepts.
func (r *Rows) String() string {
	if r.To != 0 {
		return fmt.Sprintf("%d:%d", r.From, r.To)
	}
	if r.From != 0 {
		return fmt.Sprintf("%d:", r.From)
	}
	return "all"
}

// Set parses "FROM:TO", where either may be left out, or "all".
func (r *Rows) Set(text string) error {
	if text == "all" {
		text = ":"
	}
	fromText, toText, found := strings.Cut(strings.ReplaceAll(text, " ", ""), ":")
	from, fromErr := strconv.Atoi(cmp.Or(fromText, "0"))
	to, toErr := strconv.Atoi(cmp.Or(toText, "0"))
	switch {
	case !found || fromErr != nil || toErr != nil || from < 0 || to < 0:
		return fmt.Errorf("%q is not FROM:TO, such as 500:3500, 500: or :3500", text)
	case toText != "" && to <= from:
		return fmt.Errorf("%q holds no rows: TO must be greater than FROM", text)
	}
	*r = Rows{from, to}
	return nil
}
