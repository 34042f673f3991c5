package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"flowtopo/internal/atomicfile"
)

// The tables of the docs page lie between these lines.
const (
	beginMark = "<!-- make bench writes from here -->\n"
	endMark   = "<!-- to here -->\n"
)

func (b *bench) publish(results []result, gudhiVersion string) error {
	tables := b.describe(gudhiVersion) + markdown(results)
	fmt.Fprint(os.Stdout, tables)
	if err := os.MkdirAll(b.out, 0o755); err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(filepath.Join(b.out, "tables.md"), []byte(tables)); err != nil {
		return err
	}
	plots := []string{filepath.Join(b.out, "scaling.svg"), filepath.Join(b.out, "scaling.png")}
	if b.docs != "" {
		plots = append(plots, filepath.Join(filepath.Dir(b.docs), "scaling.svg"))
		if err := rewrite(b.docs, tables+"\n![Time for persistence against the number of samples](scaling.svg)\n"); err != nil {
			return err
		}
	}
	picture := scalingPicture(results)
	for i := 0; i < len(plots) && len(picture.Panels) > 0; i++ {
		drawn, err := picture.Render(filepath.Ext(plots[i])[1:])
		if err == nil {
			err = atomicfile.WriteBytes(plots[i], drawn)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func rewrite(path, tables string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := bytes.Cut(page, []byte(beginMark))
	_, after, found := bytes.Cut(rest, []byte(endMark))
	if !found {
		return errors.New(path + " lacks the comments that mark where the tables go")
	}
	return atomicfile.WriteBytes(path, fmt.Append(nil, string(before), beginMark, tables, endMark, string(after)))
}

func (b *bench) describe(gudhiVersion string) string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // without it, the architecture will do
	if match := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); match != nil {
		processor = string(match[1])
	}
	text := fmt.Sprintf("Measured by `make bench` on %d cores of %s (%s), with %s and GUDHI %s. "+
		"A peer has %s and %.3g GB for a case, and twice that time for a whole process.",
		runtime.GOMAXPROCS(0), processor, runtime.GOOS, runtime.Version(), gudhiVersion, b.timeCap, b.memoryCap/1e9)
	if b.recording != "" {
		text += fmt.Sprintf(" The recording is `%s`;", filepath.Base(b.recording))
		return text + " all other inputs are simulated.\n"
	}
	return text + " All inputs are simulated.\n"
}

func markdown(results []result) string {
	var rows [alone + 1]string
	for _, r := range results {
		cells := []string{r.source.name, r.filtration, strconv.Itoa(r.samples)}
		switch r.contest {
		case sameEdges:
			gudhi := r.gudhi.String()
			if !r.collapsed {
				gudhi += ", no collapse"
			}
			cells = append(cells, duration(r.Edges), duration(r.Persistence), r.process.String(), r.ripser.String(), gudhi,
				r.ratio(r.Persistence), r.agreement())
		case samePoints:
			cells = append(cells, r.process.String(), r.ripser.String(), r.ratio(r.process.seconds), r.agreement())
		case alone:
			cells = append(cells, r.process.String())
		}
		rows[r.contest] += "| " + strings.Join(cells, " | ") + " |\n"
	}
	text := ""
	for c, table := range []struct{ title, columns string }{
		sameEdges: {"Persistence on the same edge values",
			"Edge values | Persistence | Whole process | Ripser | GUDHI | Ratio | Same bars as"},
		samePoints: {"The whole process, from a file of points", "flowtopo | Ripser | Ratio | Same bars as"},
		alone:      {"Large inputs, from file to diagram", "Whole process"},
	} {
		if rows[c] != "" {
			text += fmt.Sprintf("\n### %s\n\n| Input | Filtration | Samples | %s |\n| --- | --- |%s\n%s",
				table.title, table.columns, strings.Repeat(" ---: |", 2+strings.Count(table.columns, "|")), rows[c])
		}
	}
	return text
}

func (r result) ratio(ours float64) string {
	theirs, isBound := r.fasterPeer()
	if isBound {
		return "> " + digits(theirs/ours)
	}
	return digits(theirs / ours)
}

// agreement names the peers that finished, since bars that differ end the run.
func (r result) agreement() string {
	var names []string
	if r.ripser.outcome == finished {
		names = append(names, "Ripser")
	}
	if r.gudhi.outcome == finished {
		names = append(names, "GUDHI")
	}
	return cmp.Or(strings.Join(names, ", "), "not checked")
}

func (t timing) String() string {
	switch t.outcome {
	case overTime:
		return "> " + duration(t.seconds)
	case overMemory:
		return "out of memory"
	}
	return fmt.Sprintf("%s, %.0f MB", duration(t.seconds), t.bytes/1e6)
}

func duration(seconds float64) string {
	if seconds < 0.995 {
		return digits(1000*seconds) + " ms"
	}
	return digits(seconds) + " s"
}

// digits rounds to two digits, which is about what a timing can be trusted to.
func digits(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
