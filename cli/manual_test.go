package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"flowtopo/internal/fixture"
)

var (
	// step is a block to run, or one that the sentence before it asks the reader to save.
	step      = regexp.MustCompile("(?ms)(?:^```sh|Save this as `([^`]+)`:\n\n```\\w+)\n(.*?)^```$")
	link      = regexp.MustCompile(`\]\(([^):]*?)(#[^)]*)?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlug = regexp.MustCompile(`[^\pL\pN _-]`)
)

// pages returns the path of every page of the manual.
func pages(t *testing.T) []string {
	t.Helper()
	root := fixture.Root(t)
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pages under %s: %v", root, err)
	}
	return append(paths, filepath.Join(root, "README.md"), filepath.Join(root, "results", "README.md"))
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// runAsReader runs a shell script with flowtopo on the path, in a folder like an unpacked release. A script that
// uses Go gets the source too.
func runAsReader(t *testing.T, script string) {
	t.Helper()
	for _, tool := range []string{"bash", "python3", "parallel", "git", "make"} {
		if _, err := exec.LookPath(tool); err != nil && (tool == "bash" || strings.Contains(script, tool+" ")) {
			t.Skipf("needs %s", tool)
		}
	}
	dir, paths := t.TempDir(), []string{"configs", "examples", "results/reference"}
	if strings.Contains(script, "\ngo ") {
		paths = append(paths, "Makefile", "go.mod", "go.sum", "cli", "cmd", "datasets", "docs", "experiments", "internal",
			"methods", "param", "runner", "signal", "source.go", "testdata")
	}
	for _, path := range paths {
		copyPath(t, filepath.Join(dir, path), filepath.Join(fixture.Root(t), path))
	}
	shell := exec.CommandContext(t.Context(), "bash", "-eux", "-c", script)
	shell.Dir = dir
	if output, err := shell.CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, output[max(0, len(output)-3000):])
	}
}

func copyPath(t *testing.T, to, from string) {
	t.Helper()
	info, err := os.Stat(from)
	if err == nil && info.IsDir() {
		err = os.CopyFS(to, os.DirFS(from))
	} else if err == nil {
		err = os.WriteFile(to, []byte(readText(t, from)), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// TestManualCommands runs each page's sh blocks, in order. Blocks marked console are not run.
func TestManualCommands(t *testing.T) {
	for _, path := range pages(t) {
		var script strings.Builder
		for _, match := range step.FindAllStringSubmatch(readText(t, path), -1) {
			if file, block := match[1], match[2]; file == "" {
				script.WriteString(block)
			} else {
				fmt.Fprintf(&script, "mkdir -p %s; cat > %s <<'SAVED'\n%sSAVED\n", filepath.Dir(file), file, block)
			}
		}
		if script.Len() > 0 {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				runAsReader(t, script.String())
			})
		}
	}
}

func TestManualLinks(t *testing.T) {
	for _, path := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(readText(t, path), -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !hasAnchor(readText(t, target), anchor) {
				t.Errorf("%s links to %s%s, which is not there", path, match[1], anchor)
			}
		}
	}
}

func hasAnchor(page, anchor string) bool {
	for _, title := range heading.FindAllStringSubmatch(page, -1) {
		if "#"+strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}

// standInSlurm puts first on the path commands that run each job at once. make test-slurm uses a real Slurm.
const standInSlurm = `mkdir slurm; PATH="$PWD/slurm:$PATH"
printf '#!/bin/sh\necho MaxArraySize = 1001\n' > slurm/scontrol
printf '#!/bin/sh\n' > slurm/squeue
cat > slurm/sbatch <<'END'
#!/bin/sh
last=0
for script; do case $script in --array=0-*) last=${script##*-};; esac; done
for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$script" >&2; done
echo 1
END
chmod +x slurm/*
`

func TestHelpExamples(t *testing.T) {
	for _, cmd := range newRoot().Commands() {
		if cmd.Hidden {
			continue
		}
		t.Run(cmd.Name(), func(t *testing.T) {
			if !strings.Contains(cmd.Example, "flowtopo "+cmd.Name()) {
				t.Fatal("the help has no example of the command")
			}
			t.Parallel()
			if cmd.Name() == "submit" {
				runAsReader(t, standInSlurm+cmd.Example+"\ntest -s results/small/report.html")
			} else {
				runAsReader(t, cmd.Example)
			}
		})
	}
}
