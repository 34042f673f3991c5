package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"flowtopo/internal/atomicfile"
)

// The table of the docs page lies between these lines.
const (
	beginMark = "<!-- make bench writes from here -->\n"
	endMark   = "<!-- to here -->\n"
)

func (b *bench) publish(results []result, gudhiVersion string) error {
	tables := describe(gudhiVersion) + markdown(results)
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
		brief := markdown(slices.DeleteFunc(slices.Clone(results), func(r result) bool { return !r.brief }))
		const plot = "\n![Time for persistence against the number of samples](scaling.svg)\n"
		if err := rewrite(b.docs, describe(gudhiVersion)+brief+plot); err != nil {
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

func describe(gudhiVersion string) string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // without it, the architecture will do
	if match := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); match != nil {
		processor = string(match[1])
	}
	return fmt.Sprintf("Measured by `make bench` on %d cores of %s (%s), with %s and GUDHI %s.\n",
		runtime.GOMAXPROCS(0), processor, runtime.GOOS, runtime.Version(), gudhiVersion)
}

func markdown(results []result) string {
	text := "\n| Input | Samples | CPU time | Wall time | Memory | Against | On one core | On all |\n" +
		"| --- | ---: | ---: | ---: | ---: | --- | ---: | ---: |\n"
	for _, r := range results {
		text += r.row()
	}
	return text
}

func (r result) row() string {
	against, one, all := "", "", ""
	if r.rival != nobody {
		against = r.against + ": " + duration(r.theirs.cpu)
	}
	switch r.rival {
	case peers: // they use one core, however many there are
		one, all = digits(r.theirs.cpu/r.ours.cpu)+"× as fast", digits(r.theirs.cpu/r.ours.wall)+"×"
	case rips, tenth:
		one, all = digits(r.ours.cpu/r.theirs.cpu)+"× as long", digits(r.ours.wall/r.theirs.wall)+"×"
	case nobody:
	}
	return fmt.Sprintf("| %s, %s | %s | %s | %s | %.0f MB | %s | %s | %s |\n", r.input(), r.filtration, grouped(r.samples),
		duration(r.ours.cpu), duration(r.ours.wall), r.ours.bytes/1e6, against, one, all)
}

func grouped(n int) string { return message.NewPrinter(language.English).Sprint(n) }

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
