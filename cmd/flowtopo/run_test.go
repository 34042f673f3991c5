package main

import (
	"io"
	"strings"
	"testing"
)

func TestRunnerExitStatuses(t *testing.T) {
	t.Chdir(t.TempDir())
	const failing = "--set methods=[{name:\texternal,command:\t[./absent]}] --set sweep={} --set repeats=1"
	for line, want := range map[string]int{
		"run sweeps/small --out a --dry-run":               0,
		"run sweeps/small --out b --allow-exec " + failing: exitFailed,
		"merge absent":                                exitFailed,
		"run sweeps/small --out c " + failing:         exitUsage,
		"run absent.yaml --out c":                     exitUsage,
		"run sweeps/small --out c --set repeats=2.5":  exitUsage,
		"run sweeps/large --out c --set repeats=1000": exitUsage,
		"run sweeps/small --out c --jobs 0":           exitUsage,
		"submit sweeps/small --out c --shards 0":      exitUsage,
		"reproduce --columns x,y":                     exitUsage,
		"status":                                      exitUsage,
	} {
		var stderr strings.Builder
		if got := run(t.Context(), strings.Split(line, " "), nil, io.Discard, &stderr); got != want {
			t.Errorf("%s: exit status %d, want %d\n%s", line, got, want, &stderr)
		}
	}
}
