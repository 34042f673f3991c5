package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/png"
	"strings"

	"flowtopo/internal/once"
)

// maxPageBytes keeps the page under 10 MB, with room for the markup round its images.
const maxPageBytes = 9_500_000

var (
	//go:embed report.html.tmpl
	pageTemplate string
	//go:embed report.css
	pageStyle string
)

// html returns the report as a page that needs no other file and runs no script. Figures for which it has no
// room are linked instead, and the page says so.
func (r Report) html() ([]byte, error) {
	text, err := r.page(nil)
	if err != nil {
		return nil, err
	}
	return r.page(r.images(maxPageBytes - len(text)))
}

func (r Report) page(images map[*Figure]template.HTMLAttr) ([]byte, error) {
	page, err := template.New("page").Funcs(template.FuncMap{
		"style":   func() template.CSS { return template.CSS(pageStyle) },
		"image":   func(f *Figure) template.HTMLAttr { return images[f] },
		"excerpt": r.excerpter(),
		"link":    link,
		"marked":  marked,
		"class":   func(verdict string) string { return strings.ReplaceAll(verdict, " ", "-") },
	}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, r)
	return out.Bytes(), err
}

var (
	interval  = once.Pattern(`-?[\d.]+ \[-?[\d.]+, -?[\d.]+\]`)
	tickMarks = strings.NewReplacer(
		" ✓. ", `&nbsp;<b class="holds">✓</b><br>`, " ✓", `&nbsp;<b class="holds">✓</b>`,
		" ✗. ", `&nbsp;<b class="fails">✗</b><br>`, " ✗", `&nbsp;<b class="fails">✗</b>`,
		" ?. ", `&nbsp;<b class="straddles">?</b><br>`, " ?", `&nbsp;<b class="straddles">?</b>`)
)

// marked sets a claim's measurement with a line per quantity, and keeps each interval in one piece.
func marked(text string) template.HTML {
	escaped := template.HTMLEscapeString(strings.TrimSuffix(text, "."))
	return template.HTML(tickMarks.Replace(interval().ReplaceAllString(escaped, `<span class="value">$0</span>`)))
}

// images returns the src attribute of as many figures as fit in room bytes, in the order of the page.
func (r Report) images(room int) map[*Figure]template.HTMLAttr {
	images := map[*Figure]template.HTMLAttr{}
	for _, f := range r.figures() {
		if source := f.source(); f.failure == nil && len(source) <= room {
			images[f] = source
			room -= len(source)
		}
	}
	return images
}

// source embeds the smaller format. Inside an img element an SVG can neither run a script nor load anything.
// It is a whole attribute because the template would otherwise escape each + of the encoding.
func (f *Figure) source() template.HTMLAttr {
	media, content := "image/png", f.png
	if len(f.svg) < len(f.png) {
		media, content = "image/svg+xml", f.svg
	}
	attributes := `src="data:` + media + ";base64," + base64.StdEncoding.EncodeToString(content) + `"`
	if size, err := png.DecodeConfig(bytes.NewReader(f.png)); err == nil { // so that all figures have one size of text
		attributes += fmt.Sprintf(` width="%d" height="%d"`, size.Width*2/3, size.Height*2/3)
	}
	return template.HTMLAttr(attributes)
}
