// Package workbook reads a table from an .xlsx file.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html/charset"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/grid"
	"flowtopo/datasets/internal/limit"
	"flowtopo/param"
)

// IsZip reports whether start is that of a zip archive, as a workbook is.
func IsZip(start []byte) bool { return bytes.HasPrefix(start, []byte("PK\x03\x04")) }

// Open reads the named sheet, or else the first with a table not far shorter than the rest. sheetOption is how to
// choose another.
func Open(r io.Reader, name, sheetOption string) (table *grid.Table, err error) {
	defer blameFile(&err)
	book, err := load(r)
	if err != nil {
		return nil, err
	}
	names := book.GetSheetList()
	if name != "" {
		i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
		if i < 0 {
			return nil, param.Unknown("sheet", name, names)
		}
		names = names[i : i+1]
	}
	failure := errors.New("the workbook has no sheets")
	var usable []string
	for _, name := range slices.Backward(names) {
		found, err := openSheet(book, name)
		if err != nil {
			failure = fmt.Errorf("sheet %s: %w", cell.Quote(name), err)
			continue
		}
		if usable = slices.Insert(usable, 0, cell.Quote(name)); table == nil || 2*headSize(found) >= headSize(table) {
			table = found
		}
	}
	if table == nil {
		return nil, failure
	}
	if len(usable) > 1 {
		table.Warnings = append(table.Warnings, fmt.Sprintf("the sheets %s all hold numbers; this is the %s; choose with %s",
			strings.Join(usable, ", "), table.Format, sheetOption))
	}
	return table, nil
}

func headSize(table *grid.Table) int { return len(table.Columns[0].Head) }

// blameFile turns a panic of the library, which trusts a workbook's indices, into an error.
func blameFile(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the workbook is damaged: %v", cause)
	}
}

func load(r io.Reader) (*excelize.File, error) {
	packed, err := io.ReadAll(io.LimitReader(r, limit.InMemoryBytes+1))
	if err != nil {
		return nil, err
	} else if int64(len(packed)) > limit.InMemoryBytes {
		return nil, limit.SizeError("the workbook", limit.InMemoryBytes)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, fmt.Errorf("the workbook or archive is damaged or cut short: %w", err)
	}
	size, isWorkbook := 0.0, false
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
		isWorkbook = isWorkbook || strings.Contains(part.Name, "workbook") && strings.HasSuffix(part.Name, ".xml")
	}
	if !isWorkbook {
		return nil, errors.New("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx, .npy or CSV")
	} else if size > float64(limit.InMemoryBytes) {
		return nil, limit.SizeError("the unpacked workbook", limit.InMemoryBytes)
	}
	for _, part := range archive.File {
		if err := checkSheet(part); err != nil {
			return nil, fmt.Errorf("the workbook is damaged in its part %s: %w", cell.Quote(part.Name), err)
		}
	}
	// With both limits the same, the library makes no temporary files, so there is nothing to close.
	book, err := excelize.OpenReader(bytes.NewReader(packed),
		excelize.Options{UnzipSizeLimit: limit.InMemoryBytes, UnzipXMLSizeLimit: limit.InMemoryBytes})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	return book, nil
}

// checkSheet refuses a sheet whose XML is broken, which the library would take for the end of its rows.
func checkSheet(part *zip.File) error {
	if !strings.Contains(part.Name, "worksheets/") || !strings.HasSuffix(part.Name, ".xml") {
		return nil
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = charset.NewReaderLabel
	for err == nil {
		_, err = decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
