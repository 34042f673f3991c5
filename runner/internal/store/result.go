package store

import (
	"fmt"
	"strconv"

	"flowtopo/runner/table"
)

// Result is what a finished job left.
type Result struct {
	Tables []Table `json:"tables"`
	// Featured says that the job was asked for Pictures. The key does not, so that a result serves on when another
	// job becomes the featured one.
	Featured bool     `json:"featured,omitempty"`
	Pictures []Table  `json:"pictures,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Host     string   `json:"host"`
	Seconds  float64  `json:"seconds"`
	// Provisional says that a file changed while the job ran, so the key may not describe the result.
	Provisional bool `json:"provisional,omitempty"`
	// Kept is why the result is stale, if the user chose to keep it under a new key.
	Kept string `json:"kept,omitempty"`
}

// Table is a table in a form that JSON holds exactly, infinities included.
type Table struct {
	Name    string   `json:"name"`
	Caption string   `json:"caption"`
	Summary bool     `json:"summary"`
	Columns []string `json:"columns"`
	Keys    int      `json:"keys"`
	Cells   []string `json:"cells"` // row by row: a number, an apostrophe and a text, or nothing
}

// Pack returns tables in their stored form.
func Pack(tables []table.Table) (packed []Table, err error) {
	packed = make([]Table, len(tables))
	for i, t := range tables {
		if packed[i], err = pack(t); err != nil {
			return nil, err
		}
	}
	return packed, nil
}

func pack(t table.Table) (Table, error) {
	packed := Table{Name: t.Name, Caption: t.Caption, Summary: t.Summary, Columns: t.Columns, Keys: t.Keys}
	for _, row := range t.Rows {
		if len(row) != len(t.Columns) {
			return Table{}, fmt.Errorf("table %s has %d columns and a row of %d cells", t.Name, len(t.Columns), len(row))
		}
		for _, cell := range row {
			text := cell.String()
			if text != "" && !cell.IsNumber() {
				text = "'" + text
			}
			packed.Cells = append(packed.Cells, text)
		}
	}
	return packed, nil
}

// Unpack is the inverse of Pack.
func (t Table) Unpack() table.Table {
	unpacked := table.Table{Name: t.Name, Caption: t.Caption, Summary: t.Summary, Columns: t.Columns, Keys: t.Keys}
	cells := make([]table.Cell, len(t.Cells))
	for i, text := range t.Cells {
		switch {
		case text == "":
		case text[0] == '\'':
			cells[i] = table.Text(text[1:])
		default:
			number, _ := strconv.ParseFloat(text, 64) // written by Pack
			cells[i] = table.Number(number)
		}
	}
	for width := len(t.Columns); width > 0 && len(cells) >= width; cells = cells[width:] {
		unpacked.Rows = append(unpacked.Rows, cells[:width:width])
	}
	return unpacked
}
