package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// reserved is what else lies at the top of a result folder.
var reserved = []string{"_store", "manifest.json", "report.html", "report.md", "claims.csv"}

func readName(root *node, path string) (string, error) {
	if n := root.get("name"); n != nil {
		if !IsName(n.text) {
			return "", n.errorf("%q cannot name a folder of results: use a plain name, such as my-sweep", n.text)
		}
		return n.text, nil
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if !IsName(name) {
		return "", fmt.Errorf("%s: %q cannot name a folder of results: rename the file, or give it a \"name\"", path, name)
	}
	return name, nil
}

// IsName reports whether name is one visible part of a path that a result folder does not use for itself.
func IsName(name string) bool {
	const longest = 200 // leaves room for an extension in the 255 bytes that file systems allow
	return filepath.IsLocal(name) && !strings.HasPrefix(name, ".") && !strings.ContainsAny(name, `/\`) &&
		utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl) &&
		len(name) <= longest && !slices.Contains(reserved, strings.ToLower(name))
}
