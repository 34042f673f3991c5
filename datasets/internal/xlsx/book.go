package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html/charset"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
)

// The parts are read here and not by excelize, whose stream of rows gives neither a cell's type, nor its style, nor
// its formula, and takes broken XML for the end of the rows. ECMA-376, part 1, chapter 18 describes them.

// book is an opened workbook.
type book struct {
	archive *zip.Reader
	index   struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			Stale bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []sheetEntry `xml:"sheets>sheet"`
	}
	links struct {
		All []link `xml:"Relationship"`
	}
	texts   []string // that cells refer to by number
	formats *formats
}

type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// richText is a text that may come in runs of different looks.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (r richText) String() string { return unescape(r.Plain + strings.Join(r.Runs, "")) }

// unescape reads the form _x000D_, in which a workbook keeps the letters that XML cannot hold.
func unescape(text string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(text, "_x")
		if plain.WriteString(before); !found {
			return plain.String()
		}
		code, err := strconv.ParseUint(after[:min(4, len(after))], 16, 16)
		if err == nil && len(after) > 4 && after[4] == '_' {
			plain.WriteRune(rune(code))
			text = after[5:]
		} else {
			plain.WriteString("_x")
			text = after
		}
	}
}

func load(content *io.SectionReader) (*book, error) {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, fmt.Errorf("the workbook or archive is damaged or cut short: %w", err)
	}
	size := 0.0
	for _, part := range archive.File {
		size += float64(part.UncompressedSize64)
	}
	b := &book{archive: archive}
	index := b.findPart(func(path string) bool { return isWorkbookPart(path, ".xml") })
	if index == nil {
		return nil, errors.New("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx, .npz or CSV")
	} else if size > float64(limit.InMemoryBytes) {
		return nil, limit.SizeError("the unpacked workbook", limit.InMemoryBytes)
	}
	if err := decodePart(index, &b.index); err != nil {
		return nil, err
	}
	if err := decodePart(b.findPart(func(path string) bool { return isWorkbookPart(path, ".rels") }), &b.links); err != nil {
		return nil, err
	}
	var styles styleSheet
	if err := decodePart(b.partOfType("styles"), &styles); err != nil {
		return nil, err
	}
	var shared struct {
		Texts []richText `xml:"si"`
	}
	if err := decodePart(b.partOfType("sharedStrings"), &shared); err != nil {
		return nil, err
	}
	for _, text := range shared.Texts {
		b.texts = append(b.texts, text.String())
	}
	b.formats = newFormats(styles, b.index.Properties.From1904)
	return b, nil
}

// decodePart leaves into as it is if there is no such part.
func decodePart[T any](part *zip.File, into *T) error {
	if part == nil {
		return nil
	}
	return readPart(part, func(d *xml.Decoder) error { return d.Decode(into) })
}

func readPart(part *zip.File, read func(*xml.Decoder) error) error {
	content, err := part.Open()
	if err == nil {
		defer content.Close()
		decoder := xml.NewDecoder(content)
		decoder.CharsetReader = charset.NewReaderLabel
		err = read(decoder)
	}
	if err != nil {
		return fmt.Errorf("the workbook is damaged in its part %s: %s", cell.Quote(part.Name), cell.Tidy(err.Error()))
	}
	return nil
}

// partOfType also finds a part that the workbook does not link to, by its usual name.
func (b *book) partOfType(name string) *zip.File {
	if part := b.linked(func(l link) bool { return strings.HasSuffix(l.Type, "/"+name) }); part != nil {
		return part
	}
	return b.findPart(func(path string) bool { return strings.EqualFold(path, "xl/"+name+".xml") })
}

// linked follows the first of the workbook's relationships that is accepted.
func (b *book) linked(accept func(link) bool) *zip.File {
	i := slices.IndexFunc(b.links.All, accept)
	if i < 0 {
		return nil
	}
	target := "/" + strings.TrimLeft(slashed(b.links.All[i].Target), "./")
	return b.findPart(func(path string) bool { return strings.HasSuffix("/"+path, target) })
}

func (b *book) findPart(accept func(path string) bool) *zip.File {
	if i := slices.IndexFunc(b.archive.File, func(part *zip.File) bool { return accept(slashed(part.Name)) }); i >= 0 {
		return b.archive.File[i]
	}
	return nil
}

func isWorkbookPart(path, suffix string) bool {
	return strings.Contains(path, "workbook") && strings.HasSuffix(path, suffix)
}

func slashed(path string) string { return strings.ReplaceAll(path, `\`, "/") }
