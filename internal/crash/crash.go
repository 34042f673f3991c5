// Package crash turns a bug into an error of one line, so that it costs one job and not a whole sweep.
package crash

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Panic is a recovered panic with its place, which raising it again in another goroutine would lose.
type Panic struct{ place, cause string }

func (p Panic) Error() string { return fmt.Sprintf("internal error at %s: %s", p.place, p.cause) }

// Locate describes what a deferred function has recovered. That function must call it directly.
func Locate(cause any) Panic {
	if p, ok := cause.(Panic); ok {
		return p
	}
	return Panic{origin(), fmt.Sprint(cause)}
}

// Recover turns a panic into an error that says where it was raised. It must be deferred.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = Locate(cause)
	}
}

// origin returns the file and line of the innermost call that is not the runtime's or this package's.
func origin() string {
	const ownFrames = 4 // Callers, origin, Locate and the deferred function
	calls := make([]uintptr, 16)
	frames := runtime.CallersFrames(calls[:runtime.Callers(ownFrames, calls)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s/%s:%d", path.Base(path.Dir(frame.File)), path.Base(frame.File), frame.Line)
		}
	}
}
