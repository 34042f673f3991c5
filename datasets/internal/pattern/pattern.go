// Package pattern compiles regular expressions on first use, so that a command starts without paying for them.
package pattern

import (
	"regexp"
	"sync"
)

// Lazy returns its regular expression.
type Lazy func() *regexp.Regexp

// New takes a constant expression.
func New(expression string) Lazy {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
