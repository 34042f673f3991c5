package layout

import (
	"slices"
	"strings"
)

// footerRows is how many rows of words or summaries may end a file.
const footerRows = 50

var summaryLabels = []string{
	"total", "totals", "grand total", "sum", "mean", "average", "avg", "median", "min", "minimum", "max", "maximum",
	"sd", "std", "stdev", "count",
}

// isSummary reports whether the row is labelled as one that a spreadsheet computes from those above it.
func isSummary(row Row) bool {
	label := at(row.Cells, 0)
	if label == "" || label[0] < 'A' { // spares rows that begin with a number the search
		return false
	}
	label = strings.TrimRight(label, ": ")
	return slices.ContainsFunc(summaryLabels, func(word string) bool { return strings.EqualFold(word, label) })
}

// isFooter reports whether the data ends before this row, which is a summary or words that do not fill the columns.
func (c *cursor) isFooter() bool {
	switch {
	case c.started && !c.summariesAreData && isSummary(c.row):
	case !c.isWords():
		return false
	case !c.row.isRule() && (len(c.body) == 1 || !c.source.Aligned && len(trimBlanks(c.row.Cells)) >= len(c.body)):
		return false
	}
	return c.skipRest()
}

// skipRest looks ahead, and counts this row and all after it as the footer unless data follows.
func (c *cursor) skipRest() bool {
	if _, more := c.ahead(footerRows + 1); more || c.failed || slices.ContainsFunc(c.queue, func(row Row) bool {
		return shapeOf(row) == c.body && (c.summariesAreData || !isSummary(row))
	}) {
		return false
	}
	c.footer.Add(c.row.Number, 1+len(slices.DeleteFunc(c.queue, Row.IsBlank)))
	c.queue = nil
	return true
}
