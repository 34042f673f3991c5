package column

import (
	"flowtopo/datasets/internal/cell"
)

// bestTime returns the column that times the rows, or -1.
func (s Survey) bestTime() int {
	best, most := -1, 0
	for _, c := range s.with(Time) {
		if merit := s.timeMerit(c); merit > most {
			best, most = c, merit
		}
	}
	return best
}

// timeMerit ranks the time columns: first by whether every row has a time of its own, then by a certain unit.
// Parts of a date, and durations, have none.
func (s Survey) timeMerit(c int) int {
	t, kind := s.trends[c], s.table.Columns[c].Kind
	var merit int
	switch {
	case s.names[c].only(calendarWords) && (t.falling > 0 || 2*t.rising <= t.steps):
		return 0
	case kind == cell.Text:
		return 1
	case 10*t.rising >= 9*t.steps, 10*t.falling >= 9*t.steps:
		merit = 6
	case t.rising >= 3*t.falling && t.rising > 0:
		merit = 4
	case t.rising+t.falling == 0 || len(s.names[c].words) == 1:
		merit = 2
	default:
		return 0
	}
	if _, certain := s.TimeUnit(c); certain {
		merit++
	}
	return merit
}

// TimeUnit returns the seconds in one unit of time column c, and whether the file shows that.
func (s Survey) TimeUnit(c int) (seconds float64, certain bool) {
	n, t := s.names[c], s.trends[c]
	spreadsheetDate := t.first > 20_000 && t.first < 80_000
	switch {
	case s.table.Columns[c].Kind == cell.Date:
		return 1, true
	case n.seconds() > 0 && (n.unit != "" || t.epochUnit() == 0 || n.seconds() < 1):
		return n.seconds(), true
	case t.epochUnit() > 0:
		return t.epochUnit(), true
	case spreadsheetDate && n.has("date datum datetime"):
		return cell.SecondsPerDay, true
	case spreadsheetDate && t.median > 0 && t.median < 1e-4:
		return cell.SecondsPerDay, false
	case t.median >= 1e6:
		return 1e-9, false
	case t.median >= 1000:
		return 1e-6, false
	case t.median >= 2:
		return 1e-3, false
	}
	return 1, t.median < 1
}
