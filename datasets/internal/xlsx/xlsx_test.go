package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"flowtopo/datasets/internal/table"

	"github.com/xuri/excelize/v2"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(r io.Reader) (*table.Table, error) {
	return Format{}.Open(&table.File{Reader: bufio.NewReader(r)})
}

func TestASheetCutShortInsideAWholeArchiveIsRefused(t *testing.T) {
	book := excelize.NewFile()
	for row := 1; row <= 100; row++ {
		must(t, book.SetSheetRow("Sheet1", "A"+strconv.Itoa(row), &[]float64{float64(row % 7), 0.5}))
	}
	whole, err := book.WriteToBuffer()
	must(t, err)
	_, err = open(bytes.NewReader(whole.Bytes()))
	must(t, err)

	parts, err := zip.NewReader(bytes.NewReader(whole.Bytes()), int64(whole.Len()))
	must(t, err)
	var damaged bytes.Buffer
	archive := zip.NewWriter(&damaged)
	for _, part := range parts.File {
		size := int64(part.UncompressedSize64)
		if strings.HasSuffix(part.Name, "sheet1.xml") {
			size /= 2
		}
		from, err := part.Open()
		must(t, err)
		to, err := archive.Create(part.Name)
		must(t, err)
		_, err = io.CopyN(to, from, size)
		must(t, err)
	}
	must(t, archive.Close())
	if _, err := open(&damaged); err == nil || !strings.Contains(err.Error(), "sheet1.xml") {
		t.Errorf("got %v, want an error that names the part", err)
	}
}
