package recording_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"flowtopo/datasets/recording"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has a sheet of notes, and then a sheet whose table begins in B3 and shows its values rounded.
func workbook(t testing.TB, rows int, edit func(*excelize.File) error) string {
	book := excelize.NewFile()
	must(t, book.SetSheetRow("Sheet1", "A1", &[]any{"Subject", 17}))
	_, err := book.NewSheet("Data")
	must(t, err)
	must(t, book.SetCellValue("Data", "A1", "Trial 3"))
	must(t, book.SetSheetRow("Data", "B3", &[]any{"when", "left (mV)", "right (mV)"}))
	for i := range rows {
		when := time.Date(2024, 3, 14, 23, 59, 59, i*20e6, time.UTC)
		must(t, book.SetSheetRow("Data", fmt.Sprint("B", i+4), &[]any{when, wave(i, 0), fmt.Sprint(wave(i, 1))}))
	}
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(t, err)
	must(t, book.SetCellStyle("Data", "C4", fmt.Sprint("C", rows+3), rounded))
	if edit != nil {
		must(t, edit(book))
	}
	saved, err := book.WriteToBuffer()
	must(t, err)
	return saved.String()
}

func TestWorkbook(t *testing.T) {
	r := read(t, workbook(t, 2100, nil), recording.Options{})
	equal(t, "channels", r.Signal.Channels, []string{"left", "right"})
	equal(t, "last", r.Signal.At(2099), []float64{wave(2099, 0), wave(2099, 1)})
	checkRate(t, r, 50, 0)
	checkWarning(t, r, `the sheets "Sheet1", "Data" all hold numbers`)
	equal(t, "warnings", len(r.Warnings), 1)
	if text := written(t, r); !strings.Contains(text, "\n2024-03-15 00:00:40.98,") {
		t.Errorf("the last time is written as %q", text[len(text)-40:])
	}

	small := workbook(t, 5, nil)
	equal(t, "named sheet", read(t, small, recording.Options{Sheet: "sheet1"}).Signal.Values, []float64{17})
	_ = refuse(t, small, recording.Options{Sheet: "Dta"}, `did you mean "Data"`)
	_ = refuse(t, small[:len(small)/2], recording.Options{}, "damaged")
	_ = refuse(t, workbook(t, 5, func(book *excelize.File) error { return book.SetCellValue("Data", "C6", "#DIV/0!") }),
		recording.Options{}, `row 6, column "left (mV)"`)
}
