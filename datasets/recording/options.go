package recording

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"flowtopo/datasets/internal/column"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/param"
)

// Options says what to take from a file. The zero value lets the reader choose.
type Options struct {
	Columns  []string // the channels: by name, by position from 0, as a range such as 2-5, or "all"
	Rows     Rows     // the part to read
	Rate     float64  // samples per second, in place of what the file says
	Resample bool     // interpolate linearly on to even times, at Rate if that is given
	Fill     Fill     // what becomes of missing values
	TimeUnit string   // of the time column, in place of what the file says: s, ms, us, ns, min, h or d
	Sheet    string   // of a workbook
	Encoding string   // of a text without a byte-order mark, by a name that browsers know, such as shift_jis

	// These overrule what the reader finds out by itself. Empty or 0 leaves it to the reader.
	Where      string // the rows of one source, as COLUMN=VALUE, or "all"
	Table      int    // of a text or a sheet that has several, counted from 1
	Header     string // the number of the line that has the names, counted from 1, or "none"
	Separator  string // of a text's cells: comma, semicolon, tab, bar, space, or none for a single column
	Decimal    string // the decimal mark: point or comma
	ChannelsIn string // columns, or rows if each row is a channel

	Use Use // what the rows are wanted for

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

// Use is what the rows are wanted for. Points keep all their coordinates, though they be unnamed or sorted, and may be
// given as a matrix of distances.
type Use uint8

// The uses.
const (
	Series        = Use(column.Series)        // samples in time
	SeriesOrCloud = Use(column.SeriesOrCloud) // points if they jump about from row to row, and else samples
	Cloud         = Use(column.Cloud)         // points
)

const auto = "auto"

var separators = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "bar": '|', "space": ' ', "none": '\n'}

// ErrOption is wrapped by an error that lies in the options rather than in the file.
var ErrOption = errors.New("wrong option")

// optionError reads as its cause alone.
type optionError struct{ error }

func (optionError) Is(target error) bool { return target == ErrOption }

// Params binds the options to the names that flags and configs use. It spells out the choices that are empty.
func (o *Options) Params() param.List {
	o.Fill = cmp.Or(o.Fill, FillNone)
	for _, choice := range []*string{&o.TimeUnit, &o.Where, &o.Header, &o.Separator, &o.Decimal, &o.ChannelsIn} {
		*choice = cmp.Or(*choice, auto)
	}
	return param.List{
		param.Texts(&o.Columns, "columns", "the channels: names, positions from 0, ranges such as 2-5, or all"),
		param.Var(&o.Rows, "rows", "the data rows from FROM up to but not including TO, counted from 0"),
		param.Float(&o.Rate, "rate", "samples per second, in place of what the file says").
			Between(limit.LeastRate, limit.MostRate).Or(auto, 0),
		param.Bool(&o.Resample, "resample", "interpolate on to even times, at the rate if one is given"),
		param.Choice(&o.Fill, "fill", "what to do with missing values: refuse them, or interpolate", FillNone, FillLinear),
		param.Choice(&o.TimeUnit, "time_unit", "the unit of the time column", auto, "s", "ms", "us", "ns", "min", "h", "d"),
		param.Text(&o.Sheet, "sheet", "the sheet of a workbook"),
		param.Text(&o.Encoding, "encoding", "the code page of a text that is not Unicode, such as windows-1251 or shift_jis"),
		param.Text(&o.Where, "where", "the rows of one sensor or subject, as COLUMN=VALUE, or all"),
		param.Int(&o.Table, "table", "which table of a text or a sheet, counted from 1").AtLeast(1).Or(auto, 0),
		param.Text(&o.Header, "header", "the line that has the names, counted from 1, or none"),
		param.Choice(&o.Separator, "separator", "what sets off a text's cells",
			auto, "comma", "semicolon", "tab", "bar", "space", "none"),
		param.Choice(&o.Decimal, "decimal", "the decimal mark", auto, "point", "comma"),
		param.Choice(&o.ChannelsIn, "channels_in", "whether each channel is a column or a row", auto, "columns", "rows"),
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
	request := table.Request{
		Sheet: o.Sheet, Table: o.Table, Separator: separators[o.Separator], ToEnd: o.Rows.To == 0, Flag: o.name,
		Decimal: map[string]byte{"point": '.', "comma": ','}[o.Decimal],
	}
	if request.Header, _ = strconv.Atoi(o.Header); o.Header == "none" { // 0 for auto
		request.Header = table.NoHeader
	}
	if o.ChannelsIn != auto {
		request.ChannelsIn = table.Direction(o.ChannelsIn)
	}
	return request
}

// check catches what a caller who fills in the fields can get wrong.
func (o *Options) check() error {
	for _, p := range o.Params() {
		if err := p.Set(p.String()); err != nil {
			return optionError{err}
		}
	}
	if line, _ := strconv.Atoi(o.Header); line < 1 && o.Header != auto && o.Header != "none" {
		return optionError{fmt.Errorf("%s: %q is not a line's number from 1, auto or none", o.name("header"), o.Header)}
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
