package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"flowtopo/internal/fixture"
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
		"help nothing":                                exitUsage,
		"help denoise":                                0,
		"completion nothing":                          exitUsage,
		"verify one":                                  exitUsage,
		"denoise x --method savgol --set window=4":    exitUsage,
		"cycles x --set period=1":                     exitUsage,
		"run sweeps/small --out c --set sweep={} --set methods=[{name:\tsavgol,window:\t4}]": exitUsage,
	} {
		var stderr strings.Builder
		if got := run(t.Context(), strings.Split(line, " "), nil, io.Discard, &stderr); got != want {
			t.Errorf("%s: exit status %d, want %d\n%s", line, got, want, &stderr)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestLostOutputIsAFailure(t *testing.T) {
	reference := filepath.Join(fixture.Root(t), "results", "reference")
	for _, args := range [][]string{{"--version"}, {"--help"}, {"methods"}, {"verify", reference, reference}} {
		var stderr strings.Builder
		if got := run(t.Context(), args, nil, fullDisk{}, &stderr); got != exitFailed ||
			!strings.HasSuffix(stderr.String(), "flowtopo: no space left on device\n") {
			t.Errorf("%s: exit status %d, and %q", args[0], got, &stderr)
		}
	}
}

func TestAProtectedFileIsNotReplaced(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write any file")
	}
	path := filepath.Join(t.TempDir(), "kept.csv")
	if err := os.WriteFile(path, []byte("precious"), 0o444); err != nil {
		t.Fatal(err)
	}
	status := run(t.Context(), []string{"generate", "chirp", "-o", path}, nil, io.Discard, io.Discard)
	if got := readText(t, path); status != exitFailed || got != "precious" {
		t.Errorf("exit status %d, and the file holds %.20q", status, got)
	}
}
