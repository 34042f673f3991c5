package once

import (
	"regexp"
	"sync"
)

// Pattern compiles a constant expression on first use, so that a command starts without paying for it.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
