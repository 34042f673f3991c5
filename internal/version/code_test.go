package version

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestOnlyCodeCounts(t *testing.T) {
	const code = "package a\n\nfunc f() float64 { return 0.5 }\n"
	describe := func(name, content string) string {
		source := fstest.MapFS{"a/a.go": {Data: []byte(code)}}
		source[name] = &fstest.MapFile{Data: []byte(content)}
		var text strings.Builder
		if err := describeSource(&text, source); err != nil {
			t.Fatal(err)
		}
		return text.String()
	}
	for _, c := range []struct {
		name, content string
		counts        bool
	}{
		{"a/a.go", "// Package a halves.\n" + strings.Replace(code, "}", "} // a half", 1), false},
		{"a/a.go", strings.ReplaceAll(code, "\n", "\r\n"), false},
		{"a/a_test.go", code, false},
		{"a/testdata/x.go", code, false},
		{"a/README.md", "Halves.", false},
		{"a/a.go", strings.Replace(code, "0.5", "0.6", 1), true},
		{"a/a.go", "//go:build linux\n\n" + code, true},
		{"a/a_amd64.s", "RET", true},
		{"a/weights.json", "[1]", true},
	} {
		if counts := describe(c.name, c.content) != describe("a/a.go", code); counts != c.counts {
			t.Errorf("%s with %q: counts is %t", c.name, c.content, counts)
		}
	}
}
