package runner

import "runtime/debug"

// Version returns the version that the Go toolchain stamped on the program: a tag, or a commit with its date.
// It is "devel" for a build that has none.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
