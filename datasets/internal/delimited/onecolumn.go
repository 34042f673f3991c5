package delimited

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/layout"
	"flowtopo/datasets/internal/table"
)

// isOneColumn weighs whether rows such as 1,25 are one number each rather than two. Both readings explain every digit,
// so the evidence lies elsewhere. The doubt is a warning, if there is some on either side.
func isOneColumn(head []layout.Row, request table.Request) (one bool, doubt string) {
	names, pairs, ok := commaPairs(head, request.Header)
	if !ok || len(pairs) == 0 {
		return false, ""
	} else if request.Decimal != 0 {
		return request.Decimal == ',' || names == 1, ""
	}
	proofs := 0 // such as 1,05 or -0,5, which no program writes for two numbers
	for _, p := range pairs {
		if p[0] == "-0" || len(p[1]) > 1 && p[1][0] == '0' && !isPadded(p[0]) {
			proofs++
		}
	}
	// Each proof is a point for one column, up to four. Two names are three points against it.
	points, fractions := min(proofs, 4), areFractions(pairs)
	switch names {
	case 1:
		points++
	case 2:
		points -= 3
	}
	if fractions {
		points += 2
	}
	switch one = points > 0; {
	case one && names == 2, one && proofs == 0:
		return true, fmt.Sprintf("the commas were read as decimal marks; for two columns, give %s comma",
			request.Flag("separator"))
	case !one && fractions:
		return false, separatorDoubt(request)
	}
	return one, ""
}

func separatorDoubt(request table.Request) string {
	return fmt.Sprintf("the commas were read as separators; if they are decimal marks, give %s comma", request.Flag("decimal"))
}

// stampedCommas is the dialect of a line such as "09:15:00.020 -> 512,498".
var stampedCommas = dialect{separator: ',', lead: true}

// mayBeTwoAfterStamp reports whether r has one number where stampedCommas has two. Neither a stamp with a decimal point
// nor an arrow goes well with a decimal comma.
func (r reading) mayBeTwoAfterStamp(sample []string) bool {
	if r.named || r.lead || r.separator == ',' || len(r.last) > 4 {
		return false
	}
	rival := stampedCommas.read(sample)
	return rival.fit >= r.fit && len(rival.last) == 3 && (strings.Contains(rival.last[0], ".") || slices.Contains(r.last, "->"))
}

// judgeStamped weighs what follows the stamps as it would a file without them.
func judgeStamped(one dialect, head []layout.Row, request table.Request) (dialect, string) {
	head = slices.Clone(head)
	for i := range head {
		if _, rest, found := cutLead(head[i].Line); found {
			head[i].Line = rest
		}
	}
	if isOne, doubt := isOneColumn(head, request); isOne {
		return one, doubt
	} else if request.Decimal != 0 {
		return stampedCommas, ""
	}
	return stampedCommas, separatorDoubt(request)
}

func isPadded(whole string) bool { return len(whole) > 1 && whole[0] == '0' }

// commaPairs returns the number of names, and the two halves of each row that has a comma. It fails unless every row
// could be one number. A setting such as "Unit,mV" is no names.
func commaPairs(head []layout.Row, header int) (names int, pairs [][2]string, ok bool) {
	rows, settings := 0, 0
	for _, row := range head {
		line := strings.TrimRight(strings.TrimSpace(row.Line), ";")
		whole, fraction, paired := strings.Cut(line, ",")
		_, isNumber := cell.Notation{Decimal: ','}.Parse(line)
		_, isGrouped := cell.Notation{Decimal: '.'}.Parse(line)
		switch {
		case row.Number == header:
			names = len(separator(',').split(nil, line))
		case row.Number < header || header > 0 && rows == 0 && !isNumber:
		case line == "" && settings > 1 && rows == 0:
			names = 0
		case line == "" || line[0] == '#':
		case isNumber || isGrouped && names == 1:
			if rows++; paired {
				pairs = append(pairs, [2]string{whole, fraction})
			}
		case rows == 0 && !cell.KindOf(whole).IsValue():
			cells := separator(',').split(nil, line)
			if names = len(cells); names == 2 {
				settings++
			}
			if names == 2 && !cell.IsUnit(cells[0]) && (cell.HasDigit(cells[1][:min(1, len(cells[1]))]) || settings > 1 &&
				cell.IsUnit(cells[1])) {
				names = 0
			}
		case paired && (rows == 0 || cell.KindOf(whole).IsValue()):
			return 0, nil, false
		}
	}
	return names, pairs, rows > 0
}

// areFractions reports whether the second halves are spread at random between 0 and 1 when read as decimals, beside
// first halves that are no counter or clock.
func areFractions(pairs [][2]string) bool {
	const fewest = 30
	var fractions, steps []float64
	rising := 0
	for i, p := range pairs {
		f, err := strconv.ParseFloat("0."+p[1], 64)
		if err != nil {
			return false
		}
		if fractions = append(fractions, f); i > 0 {
			steps = append(steps, math.Abs(f-fractions[i-1]))
			before, _ := strconv.Atoi(pairs[i-1][0])
			if now, _ := strconv.Atoi(p[0]); now > before {
				rising++
			}
		}
	}
	// Uniform numbers have a mean of 1/2, and differ by 1/3 on average. A tenth of them are under 0.1.
	return len(pairs) >= fewest && 10*rising < 9*len(steps) && math.Abs(stat.Mean(fractions, nil)-0.5) < 0.15 &&
		stat.Mean(steps, nil) > 0.25 && slices.Min(fractions) < 0.1
}
