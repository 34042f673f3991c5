package report

import (
	"bytes"
	_ "embed"
	"strings"
	"text/template"

	"flowtopo/internal/once"
)

//go:embed report.md.tmpl
var markdownTemplate string

// markdown returns the report for a repository's web view. It links the figures beside it.
func (r Report) markdown() ([]byte, error) {
	page, err := template.New("page").Funcs(template.FuncMap{
		"text":    escapeMarkdown,
		"fence":   fenceFor,
		"excerpt": r.excerpter(),
		"link":    link,
	}).Parse(markdownTemplate)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = page.Execute(&out, r)
	return out.Bytes(), err
}

var (
	inlineMarkup = strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`,
		"|", `\|`, "~", `\~`, "#", `\#`, "$", `\$`, "://", `\://`, "www.", `www\.`)
	listMarker = once.Pattern(`^(\d*)([-+.)=])( |$|[-=])`)
	backticks  = once.Pattern("`+")
)

// escapeMarkdown returns text as one line that means nothing to GitHub's Markdown, wherever it stands.
func escapeMarkdown(text string) string {
	line := inlineMarkup.Replace(strings.Join(strings.Fields(strings.ToValidUTF8(text, "\uFFFD")), " "))
	return listMarker().ReplaceAllString(line, `$1\$2$3`)
}

// fenceFor returns a code fence that nothing in code can close.
func fenceFor(code string) string {
	fence := "```"
	for _, run := range backticks().FindAllString(code, -1) {
		if len(run) >= len(fence) {
			fence = run + "`"
		}
	}
	return fence
}
