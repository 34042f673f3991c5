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
		if !isFree(n.text) {
			return "", n.errorf("%q cannot name a folder of results: use a plain name, such as my-sweep, "+
				"that the result folder does not use itself", n.text)
		}
		return n.text, nil
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if !isFree(name) {
		return "", fmt.Errorf("%s: %q cannot name a folder of results: rename the file, or give it a \"name\"", path, name)
	}
	return name, nil
}

// isFree also refuses the folders of the tables and figures across configs. IsName cannot: the first release let
// configs have these names, and its result folders must open.
func isFree(name string) bool {
	return IsName(name) && !strings.EqualFold(name, "tables") && !strings.EqualFold(name, "figures")
}

// IsName reports whether name is one visible part of a path that a result folder does not use for itself.
func IsName(name string) bool {
	const longest = 200 // leaves room for an extension in the 255 bytes that file systems allow
	return filepath.IsLocal(name) && !strings.HasPrefix(name, ".") && !strings.ContainsAny(name, `/\`) &&
		utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl) &&
		len(name) <= longest && !slices.Contains(reserved, strings.ToLower(name))
}
