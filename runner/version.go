package runner

import "runtime/debug"

// version is set by the linker in a release.
var version string

// Version returns the program's version: a tag or a commit, or "devel" for a build that has neither.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
