package delimited

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// lines gives the lines of a text, whatever ends them, as UTF-8.
type lines struct {
	scanner *bufio.Scanner
	read    int  // lines so far
	legacy  bool // some line was not UTF-8
}

func newLines(r io.Reader) *lines {
	l := &lines{scanner: bufio.NewScanner(filler{r})}
	l.scanner.Buffer(make([]byte, blockBytes), int(limit.InMemoryBytes))
	l.scanner.Split(l.scan)
	return l
}

const blockBytes = 1 << 16

// filler fills a buffer that has grown, lest the scanner go through a long line again after every small read.
type filler struct{ io.Reader }

func (f filler) Read(p []byte) (n int, err error) {
	for more := true; more; more = err == nil && n < len(p) && len(p) > blockBytes/2 && cap(p) > blockBytes {
		var part int
		part, err = f.Reader.Read(p[n:])
		n += part
	}
	return n, err
}

// scan lets one of the first lines pass the limit if it is numbers, as a signal along a row is.
func (l *lines) scan(data []byte, atEOF bool) (advance int, token []byte, err error) {
	advance, token = scanRecord(data, atEOF)
	if len(token) > limit.LineBytes || token == nil && len(data) > limit.LineBytes+len("\r\r\n") {
		part := data[limit.LineBytes/2:][:sampleBytes]
		if l.read > table.HeadRows || !bytes.ContainsAny(part, separators+" ") ||
			len(bytes.Trim(part, "0123456789+-.eENan:\" "+separators)) > 0 {
			return 0, nil, limit.SizeError(fmt.Sprintf("line %d", l.read+1), limit.LineBytes)
		}
	}
	return advance, token, nil
}

// next returns a line and its number, or io.EOF.
func (l *lines) next() (string, int, error) {
	// After a failed read the scanner still gives what it has, which may end in the middle of a number.
	if more := l.scanner.Scan(); errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return "", 0, limit.SizeError(fmt.Sprintf("line %d", l.read+1), limit.InMemoryBytes)
	} else if err := l.scanner.Err(); err != nil {
		return "", 0, err
	} else if !more {
		return "", 0, io.EOF
	}
	line, number := l.scanner.Text(), l.read+1
	l.read += 1 + strings.Count(line, "\n")
	if !utf8.ValidString(line) {
		line, l.legacy = cell.Legible(line), true
	}
	if strings.IndexByte(line, 0) >= 0 { // fixed-width fields are padded so
		line = strings.ReplaceAll(line, "\x00", " ")
	}
	// Joined files have a byte-order mark in the middle, and DOS ends a file with Ctrl-Z.
	return strings.TrimSuffix(strings.TrimPrefix(line, "\ufeff"), "\x1a"), number, nil
}

// scanRecord splits off a line, or asks for more data. A quoted cell may hold a few line ends; a quote that is not closed
// by then is an ordinary letter.
func scanRecord(data []byte, atEOF bool) (advance int, token []byte) {
	const mostLines = 20
	end, next := lineEnd(data, 0, atEOF)
	if end < 0 || len(data) == 0 {
		return 0, nil
	}
	if !endsInQuote(data[:end]) {
		return next, data[:end]
	}
	for n, from := 1, next; n < mostLines && (from < len(data) || !atEOF); n++ {
		longEnd, longNext := lineEnd(data, from, atEOF)
		if longEnd < 0 {
			return 0, nil
		}
		if bytes.IndexByte(data[from:longEnd], '"') >= 0 && !endsInQuote(data[:longEnd]) {
			if closesCell(data[from:longEnd]) {
				return longNext, data[:longEnd]
			}
			break
		}
		from = longNext
	}
	return next, data[:end]
}

// lineEnd returns where the line that begins at from ends and where the next begins, or -1 if it needs more data.
// CR CR LF, which Python writes on Windows, is one line end.
func lineEnd(data []byte, from int, atEOF bool) (end, next int) {
	for end = from; end < len(data) && data[end] != '\n' && data[end] != '\r'; {
		end++
	}
	switch rest := data[end:]; {
	case len(rest) > 0 && rest[0] == '\n':
		return end, end + 1
	case bytes.HasPrefix(rest, []byte("\r\n")):
		return end, end + 2
	case len(rest) < 3 && !atEOF:
		return -1, -1
	case bytes.HasPrefix(rest, []byte("\r\r\n")):
		return end, end + 3
	}
	return end, min(end+1, len(data))
}

const separators = ",;\t|"

func isSeparator(c byte) bool { return strings.IndexByte(separators, c) >= 0 }

// endsInQuote reports whether text ends inside a cell that began with a quote.
func endsInQuote(text []byte) bool {
	if bytes.IndexByte(text, '"') < 0 || text[0] == '#' && !isSeparator(text[1]) { // a lone # names a counter
		return false
	}
	inside, closed := false, -2
	for i, c := range text {
		switch {
		case c != '"':
		case inside:
			inside, closed = false, i
		case i == 0 || closed == i-1 || isSeparator(text[i-1]):
			inside = true
		case text[i-1] == ' ':
			inside = i+1 < len(text) && text[i+1] != ' ' // else it is a ditto mark
		}
	}
	return inside
}

// closesCell reports whether the first lone quote of a line ends a cell.
func closesCell(line []byte) bool {
	_, after, _ := bytes.Cut(bytes.ReplaceAll(line, []byte(`""`), nil), []byte(`"`))
	return len(after) == 0 || after[0] == ' ' || isSeparator(after[0])
}

// countLines lets a long file be refused before, and a shorter one be read with, a single allocation.
func countLines(file io.Reader) int {
	var feeds, returns int
	for buffer := make([]byte, blockBytes); ; {
		n, err := file.Read(buffer)
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte("\n")), returns+bytes.Count(buffer[:n], []byte("\r"))
		if err != nil && feeds > 0 {
			return feeds + 1
		} else if err != nil {
			return returns + 1
		}
	}
}
