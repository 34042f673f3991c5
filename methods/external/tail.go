package external

import (
	"strings"
	"unicode"
)

const tailBytes = 4096

// tail keeps the end of what is written to it, where a traceback names its cause.
type tail struct {
	kept []byte
	cut  bool
}

func (t *tail) Write(p []byte) (int, error) {
	t.kept = append(t.kept, p...)
	if surplus := len(t.kept) - tailBytes; surplus > 0 {
		t.kept, t.cut = t.kept[:copy(t.kept, t.kept[surplus:])], true
	}
	return len(p), nil
}

// String drops control characters, with which a command could take over the user's terminal.
func (t *tail) String() string {
	text := strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(t.kept)))
	if t.cut {
		return "…" + text
	}
	return text
}
