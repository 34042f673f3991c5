package recording_test

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

func TestLimitsAreRefusedBeforeAllocating(t *testing.T) {
	var bomb strings.Builder
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 1 << 40})
	must(t, errors.Join(err, archive.Close()))
	noise := gzipped(lines(10, func(i int) string { return fmt.Sprint(wave(i, 0)) })) + strings.Repeat("x", 4<<20)
	wide := func(columns int) string {
		return "c" + strings.Repeat(",c", columns-1) + "\n1.5" + strings.Repeat(",1.5", columns-1) + "\n"
	}

	for name, c := range map[string]struct {
		content string
		size    int64
		cause   string
	}{
		"large file":    {"a\n1\n", 3 << 30, "limit of 2 GiB"},
		"large gzip":    {noise + little(uint32(3<<30)), 0, "unpacked file is larger"},
		"long line":     {"a\n" + strings.Repeat("1", 2<<20), 0, "line 2 is larger than the limit of 1 MiB"},
		"long time":     {"time,a\n0." + strings.Repeat("1", 200) + ",5\n", 0, "limit of 100 bytes"},
		"many lines":    {"a\n" + strings.Repeat("1\n", 20_010_000), 0, "limit of 20000000 samples"},
		"many channels": {wide(1000), 0, "1000 channels are more than the limit of 256; choose some with --columns"},
		"many columns":  {wide(20_000), 0, "limit of 16384"},
		"long WAV":      {wav(chunk("fmt ", stereo(1, 16))) + "data" + little(uint32(1<<30)), 0, "limit of 20000000 samples"},
		"long array":    {npyFile("'<f8'", "False", "(1000000000, 3)", ""), 0, "limit of 20000000 samples"},
		"endless array": {npyFile("'<f8'", "False", "(99999999999999999999, 3)", ""), 0, "limit"},
		"turned array":  {npyFile("'<f8'", "True", "(1000000000, 3)", ""), 0, "limit of 512 MiB"},
		"long header":   {"\x93NUMPY\x02\x00\xff\xff\xff\xff", 0, "limit of 1 MiB"},
		"workbook":      {bomb.String(), 0, "limit of 512 MiB"},
		"false promise": {npyFile("'<f8'", "False", "(19000000, 3)", ""), 0, "cut short"},
	} {
		path := filepath.Join(t.TempDir(), "in")
		must(t, os.WriteFile(path, []byte(c.content), 0o666))
		if c.size > 0 {
			must(t, os.Truncate(path, c.size))
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := recording.ReadFile(t.Context(), path, recording.Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s: error %v, want %q", name, err, c.cause)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 100<<20 {
			t.Errorf("%s: %d MiB were allocated", name, allocated>>20)
		}
	}
	equal(t, "a few of many", read(t, wide(1000), recording.Options{Columns: []string{"0", "999"}}).Signal.Dim(), 2)
}

func TestInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := recording.Read(ctx, strings.NewReader("a\n1\n"), "in", recording.Options{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}
