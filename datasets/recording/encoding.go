package recording

import (
	"bufio"
	"bytes"
	"errors"

	"flowtopo/datasets/internal/table"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sniffBytes = 4096

var errBinary = errors.New("this is a binary file of an unknown kind; " +
	"text, JSON, .xlsx, .npy, .npz, MAT, Parquet, EDF, BDF, WFDB, C3D, WAV and FLAC can be read")

// decodeText converts f to UTF-8 if it is marked as, or plainly is, UTF-16 or UTF-32, or if given is not nil. A
// byte-order mark overrules given.
func decodeText(f *table.File, given encoding.Encoding) error {
	start := f.Start(sniffBytes)
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(parity int) bool { return zeros[parity] > len(start)/3 && zeros[1-parity] <= len(start)/50 }
	switch {
	case bytes.HasPrefix(start, []byte("\ufeff")):
		given = nil
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		given, f.Encoding = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(start, []byte("\xff\xfe")), bytes.HasPrefix(start, []byte("\xfe\xff")), mostly(1):
		given, f.Encoding = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case mostly(0):
		given, f.Encoding = unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	}
	if given != nil {
		f.Reader = bufio.NewReaderSize(given.NewDecoder().Reader(f.Reader), bufferBytes)
	}
	if isBinary(f.Start(sniffBytes)) {
		return errBinary
	}
	return nil
}

// isBinary counts control characters. NUL alone proves little, because devices pad their text with it.
func isBinary(start []byte) bool {
	controls := 0
	for _, c := range start {
		if c > 0 && c < ' ' && bytes.IndexByte([]byte("\t\n\r\f\x1a\x1b"), c) < 0 {
			controls++
		}
	}
	return controls > 1+len(start)/100 || len(start) > 0 && bytes.Count(start, []byte{0}) == len(start)
}
