package cli

import (
	"encoding/csv"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"flowtopo/experiments"
	"flowtopo/internal/fixture"
	"flowtopo/param"
)

var promise = flag.Bool("promise", false, "add what is new to testdata/promises.txt")

// TestPromises checks that all that a user's program may depend on is still there.
func TestPromises(t *testing.T) {
	file := filepath.Join(fixture.Root(t), "testdata", "promises.txt")
	promised := strings.FieldsFunc(readText(t, file), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(promised) == 0 && !*promise {
		t.Fatalf("%s is empty", file)
	}
	offered := slices.Concat(exportedNames(t), commandsAndFlags(), configKeys(), tableColumns(t))
	for _, line := range promised {
		if !slices.Contains(offered, line) {
			t.Errorf("a promise is broken: %s", line)
		}
	}
	if *promise {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(promised, offered))))
		if err := os.WriteFile(file, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func commandsAndFlags() (lines []string) {
	for _, cmd := range newRoot().Commands() {
		if cmd.Hidden {
			continue
		}
		lines = append(lines, "command "+cmd.Name())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if lines = append(lines, fmt.Sprintf("command %s --%s", cmd.Name(), f.Name)); f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("command %s -%s", cmd.Name(), f.Shorthand))
			}
		})
	}
	return lines
}

func configKeys() (lines []string) {
	catalog := experiments.Catalog()
	for _, registry := range []param.Registry[param.Holder]{catalog.Experiments.Holders(), catalog.Datasets, catalog.Methods} {
		for _, plugin := range registry.Plugins {
			prefix := fmt.Sprintf("config %s %s", registry.Kind, plugin.Name)
			lines = append(lines, prefix)
			for _, p := range plugin.New().Params() {
				lines = append(lines, prefix+" "+p.Name)
				for _, choice := range p.Choices {
					lines = append(lines, fmt.Sprintf("%s %s=%s", prefix, p.Name, choice))
				}
			}
		}
	}
	return lines
}

// tableColumns makes a table of every kind, and reads their headers.
func tableColumns(t *testing.T) (lines []string) {
	t.Chdir(t.TempDir())
	for line := range strings.Lines(`reproduce --out paper --set repeats=1
		run sweeps/small --out beyond --set repeats=1 --set sweep={} --set methods=[none,knn] --set dataset.snr_db=10
		generate chirp --time -o input
		persistence input --landmarks 100 --cycles 1 -o persistence.csv
		recurrence input -o recurrence.csv
		cycles input -o cycles.csv --phase cycles-phase.csv --mean cycles-mean.csv`) {
		var stderr strings.Builder
		if run(t.Context(), strings.Fields(line), nil, io.Discard, &stderr) != 0 {
			t.Fatalf("%s: %s", line, &stderr)
		}
	}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".csv" || strings.HasPrefix(name, "beyond/small/") {
			return err
		}
		header, err := csv.NewReader(strings.NewReader(readText(t, name))).Read()
		for _, column := range header {
			lines = append(lines, fmt.Sprintf("table %s %s", name, column))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}
