package recording

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
	"flowtopo/datasets/internal/timing"
)

// sameRate is the share by which the rounding of times can make two rates differ.
const sameRate = 2e-4

// settleRate takes the rate from the options, the time column or the file's header, in that order.
func (r *reading) settleRate() error {
	x, stated := &r.result.Signal, r.group.Rate
	if stated > 0 {
		x.Rate, r.result.RateSource = stated, "the file's header"
	}
	report, unit := timing.Analyse(r.elapsed), 0.0
	if c := r.result.TimeColumn; 20*report.Backwards.Count > x.Len() && slices.Contains(r.survey.Guessed, c) {
		if len(r.Columns) == 0 {
			return fmt.Errorf("column %d rises like a time at first, but falls at data row %d; name the channels with %s",
				c, r.Rows.From+report.Backwards.First, r.name("columns"))
		}
		report, r.result.TimeColumn, r.result.times = timing.Report{}, -1, stamps{}
	}
	if r.TimeUnit != auto && !r.hasNumericTime() {
		r.warn("%s changes nothing, because no column of numbers is read as the time", r.name("time_unit"))
	}
	if report.Step > 0 {
		unit = r.timeUnit(report.Step)
	}
	if rate := table.TidyRate(1 / (report.Step * unit)); limit.IsRate(rate) {
		if math.Abs(stated/rate-1) > sameRate {
			x.Rate, r.result.RateSource = rate, "the time column"
		}
		if stated > 0 && math.Abs(rate/stated-1) > 0.02 {
			r.warn("the header says %.6g Hz, but the time column gives %.6g Hz; %s overrides both", stated, rate, r.name("rate"))
		}
		r.reportSpacing(report, unit)
	} else if report.Step = 0; r.result.TimeColumn >= 0 && x.Len() > 1 && x.Rate == 0 && r.Rate == 0 {
		r.warn("the time column %s gives no rate; give %s", cell.Quote(r.result.times.heading), r.name("rate"))
	}
	if r.Resample {
		return r.resample(report, unit)
	}
	if r.Rate > 0 {
		if x.Rate > 0 && math.Abs(r.Rate/x.Rate-1) > 0.02 {
			r.warn("%s gives %.6g Hz; %s only relabels the samples, and with %s it converts them",
				r.result.RateSource, x.Rate, r.name("rate"), r.name("resample"))
		}
		x.Rate, r.result.RateSource = r.Rate, r.name("rate")
	}
	r.keepTimes(report)
	return nil
}

func (r *reading) hasNumericTime() bool {
	c := r.result.TimeColumn
	return c >= 0 && r.table.Columns[c].Kind == cell.Number
}

// timeUnit returns the seconds in a unit of the time column. Where the column does not show it, a known rate does.
func (r *reading) timeUnit(step float64) float64 {
	if r.TimeUnit != auto && r.hasNumericTime() {
		return cell.Seconds(r.TimeUnit)
	}
	unit, certain := r.survey.TimeUnit(r.result.TimeColumn)
	known := r.group.Rate
	if !r.Resample {
		known = cmp.Or(known, r.Rate)
	}
	switch {
	case certain:
	case known > 0:
		unit = 1 / (known * step)
		if decimal := math.Pow10(int(math.Round(math.Log10(unit)))); math.Abs(unit/decimal-1) < 0.05 {
			unit = decimal
		}
	default:
		r.warn("the time column %s names no unit and rises by %.6g a row; it was taken as %s, for %.6g Hz; if not, give %s",
			cell.Quote(r.result.times.heading), step, cell.TimeUnit(unit), 1/(step*unit), r.name("time_unit"))
	}
	return unit
}

// reportSpacing warns of whatever breaks the assumption of even steps.
func (r *reading) reportSpacing(report timing.Report, unit float64) {
	advice := fmt.Sprintf("the rows are taken as evenly spaced unless you give %s", r.name("resample"))
	if r.Resample {
		advice = "resampling interpolated across them"
	}
	first := func(p table.Tally) int { return r.Rows.From + p.First }
	r.result.Gaps = report.Gaps.Count
	if report.Reversed {
		r.warn("the time column runs backwards; the rows are kept in the file's order")
	}
	if p := report.Backwards; p.Count > 0 {
		r.warn("the time steps back in %s, first at data row %d; %s takes one stretch",
			plural(p.Count, "row"), first(p), r.name("rows"))
	}
	if p := report.Gaps; p.Count > 0 {
		r.warn("%s in time, first before data row %d; the longest step is %.4g s and the usual one %.4g s; %s",
			plural(p.Count, "gap"), first(p), report.Longest*unit, report.Step*unit, advice)
	}
	if p := report.Repeats; p.Count > 0 {
		r.warn("uneven sampling: the time of the row before is repeated in %s, first at data row %d; %s",
			plural(p.Count, "row"), first(p), advice)
	}
	if p := report.Uneven; p.Count > 0 {
		r.warn("uneven sampling: the step is over 10%% off the usual one in %s, first at data row %d; %s",
			plural(p.Count, "row"), first(p), advice)
	}
}
