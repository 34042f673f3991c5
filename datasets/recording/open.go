package recording

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"flowtopo/datasets/internal/c3d"
	"flowtopo/datasets/internal/delimited"
	"flowtopo/datasets/internal/edf"
	"flowtopo/datasets/internal/flac"
	"flowtopo/datasets/internal/json"
	"flowtopo/datasets/internal/mat"
	"flowtopo/datasets/internal/npy"
	"flowtopo/datasets/internal/parquet"
	"flowtopo/datasets/internal/table"
	"flowtopo/datasets/internal/wav"
	"flowtopo/datasets/internal/wfdb"
	"flowtopo/datasets/internal/xlsx"
)

const (
	bufferBytes = 1 << 16
	gzipMagic   = "\x1f\x8b"
)

// The formats, in the order in which they are asked. Those of text see the content as UTF-8.
var (
	binaryFormats = []table.Format{
		npy.Archive{}, xlsx.Format{}, wav.Format{}, flac.Format{}, npy.Format{}, parquet.Format{}, edf.Format{}, mat.Format{},
		c3d.Format{},
	}
	textFormats = []table.Format{wfdb.Format{}, json.Format{}, delimited.Format{}}
)

// unpack returns the content of r, which lies in folder, and whether it was gzipped.
func unpack(ctx context.Context, r io.Reader, folder string) (f *table.File, zipped bool, err error) {
	f = &table.File{Reader: bufio.NewReaderSize(&guard{ctx: ctx, r: r}, bufferBytes), Disk: onDisk(r), Folder: folder}
	if err := checkSize(f.Disk); err != nil || !f.Begins(gzipMagic) {
		return f, false, err
	}
	unpacked, err := gzip.NewReader(f.Reader)
	if err != nil {
		return nil, true, damagedGzip(err)
	}
	f.Reader, f.Disk = bufio.NewReaderSize(&guard{ctx: ctx, r: unpacked, zipped: true}, bufferBytes), nil
	return f, true, nil
}

// open finds out the format by the first bytes.
func open(f *table.File, options Options) (*table.Table, error) {
	f.Request = options.request()
	format, err := formatOf(f, options)
	if err != nil {
		return nil, err
	}
	if format != (xlsx.Format{}) && options.Sheet != "" {
		return nil, optionError{fmt.Errorf("%s is for workbooks, and this is none", options.name("sheet"))}
	}
	if format != (xlsx.Format{}) && format != (delimited.Format{}) &&
		(f.Table > 1 || f.Header != 0 || f.Separator != 0 || f.Decimal != 0) {
		return nil, optionError{fmt.Errorf("%s, %s, %s and %s are for tables of text, and this is none",
			options.name("table"), options.name("header"), options.name("separator"), options.name("decimal"))}
	}
	return format.Open(f)
}

func formatOf(f *table.File, options Options) (table.Format, error) {
	matches := func(format table.Format) bool { return format.Matches(f) }
	if i := slices.IndexFunc(binaryFormats, matches); i >= 0 {
		return binaryFormats[i], nil
	}
	if err := refuseForeign(f); err != nil {
		return nil, err
	}
	var codePage encoding.Encoding
	if options.Encoding != "" {
		var err error
		if codePage, err = htmlindex.Get(options.Encoding); err != nil {
			return nil, optionError{fmt.Errorf("%s: %q is unknown; try a name such as windows-1251, gbk or shift_jis",
				options.name("encoding"), options.Encoding)}
		}
	}
	if err := decodeText(f, codePage); err != nil {
		return nil, err
	}
	return textFormats[slices.IndexFunc(textFormats, matches)], nil // the last takes any text
}
