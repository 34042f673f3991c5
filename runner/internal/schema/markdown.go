package schema

import (
	"bytes"
	"fmt"
	"strings"

	"flowtopo/param"
	"flowtopo/runner/internal/config"
)

const preamble = `# Parameters

Every experiment, data set and method that a [config](configs.md) can name. ` + "`make schema`" + ` generates this page from
the registries.
`

var titles = map[config.Section]string{
	config.Options: "Experiments and their options", config.Datasets: "Data sets", config.Methods: "Methods",
}

// Markdown returns a page with a table of parameters for each plug-in.
func Markdown(registries config.Registries) []byte {
	page := bytes.NewBufferString(preamble)
	for _, section := range config.Sections {
		fmt.Fprintf(page, "\n## %s\n", titles[section])
		for _, plugin := range registries.Of(section).Plugins {
			fmt.Fprintf(page, "\n### `%s`\n\n%s\n", plugin.Name, sentence(plugin.Doc))
			for i, p := range plugin.New().Params() {
				if i == 0 {
					page.WriteString("\n| Parameter | Values | Default | Meaning |\n| --- | --- | --- | --- |\n")
				}
				fmt.Fprintf(page, "| `%s` | %s | `%s` | %s |\n",
					p.Name, values(p), config.FormatValue(p.Kind, p.String()), escaper.Replace(p.Doc))
			}
		}
	}
	return page.Bytes()
}

var escaper = strings.NewReplacer("|", `\|`, "*", `\*`, "<", "&lt;")

func sentence(doc string) string {
	if doc == "" {
		return ""
	}
	letters := []rune(escaper.Replace(strings.TrimSuffix(doc, ".")))
	return strings.ToUpper(string(letters[0])) + string(letters[1:]) + "."
}

func values(p param.Param) string {
	switch {
	case isNumber(p):
		return numbers(p)
	case p.Kind == param.KindBool:
		return "`true`, `false`"
	case p.Kind == param.KindObject:
		return "mapping"
	case p.Kind == param.KindList:
		return "list"
	case p.Choices != nil:
		return "`" + strings.Join(p.Choices, "`, `") + "`"
	case p.Input:
		return "path"
	}
	return "text"
}

func numbers(p param.Param) string {
	text := "number"
	if p.Kind == param.KindInt {
		text = "integer"
	}
	least, above, most := bounds(p)
	if least != nil {
		text += fmt.Sprintf(" from %.10g", *least)
	} else if above != nil {
		text += " above 0"
	}
	if most != nil {
		text += fmt.Sprintf(" up to %.10g", *most)
	}
	if p.Word != "" {
		text += ", or `" + p.Word + "`"
	}
	return text
}
