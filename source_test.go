package flowtopo

import (
	"io/fs"
	"os/exec"
	"path"
	"strings"
	"testing"
)

// Code outside Source could change and leave stale results looking current.
func TestSourceHoldsEveryPackageOfTheCommand(t *testing.T) {
	listed, err := exec.Command("go", "list", "-deps", "./cmd/flowtopo").Output()
	if err != nil {
		t.Fatal(err)
	}
	own := 0
	for name := range strings.FieldsSeq(string(listed)) {
		if folder, ok := strings.CutPrefix(name, "flowtopo/"); ok {
			own++
			if files, _ := fs.Glob(Source, path.Join(folder, "*.go")); files == nil {
				t.Errorf("add %s to the go:embed line of source.go", folder)
			}
		}
	}
	if own == 0 {
		t.Errorf("go list names no package of this module:\n%s", listed)
	}
}
