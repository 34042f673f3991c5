package cli

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestADownloadDecidesTheStatusAndKeepsItsPassword(t *testing.T) {
	const password, recording = "hunter2", "x\n1\n3\n2\n5\n"
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch _, given, _ := r.BasicAuth(); {
		case r.URL.Path == "/offline.csv":
			<-r.Context().Done()
		case r.URL.Path == "/walk.csv" && given == password:
			fmt.Fprint(w, recording)
		default:
			http.NotFound(w, r)
		}
	}))
	defer server.Close()
	t.Chdir(t.TempDir())
	t.Setenv("FLOWTOPO_DATA", "")
	t.Setenv("FLOWTOPO_CACHE", "cache")
	command := func(file, flags string) string {
		url := strings.Replace(server.URL, "//", "//ann:"+password+"@", 1) + "/" + file
		return fmt.Sprintf("run sweeps/small --out out --set sweep={} --set methods=[none] --set dataset=file "+
			"--set dataset.sha256=%x --set dataset.url=%s %s", sha256.Sum256([]byte(recording)), url, flags)
	}
	for _, step := range []struct {
		line   string
		status int
		says   string
	}{
		{command("walk.csv", "--dry-run"), 0, "download: http://ann:"},
		{command("gone.csv", ""), exitFailed, "404 Not Found"},
		{command("offline.csv", "--set dataset.timeout=0.05 --strict"), exitFailed, "--strict does not allow"},
		{command("offline.csv", "--set dataset.timeout=0.05"), 0, "small is incomplete"},
		{"status out", 0, "small is incomplete"},
		{"merge out --strict", exitFailed, "have no result"},
		{command("walk.csv", "--strict"), 0, "report:"},
		{"status out --strict --all --json", 0, `"complete": true`},
	} {
		var said strings.Builder
		if status := run(t.Context(), strings.Fields(step.line), nil, &said, &said); status != step.status ||
			!strings.Contains(said.String(), step.says) || strings.Contains(said.String(), password) {
			t.Errorf("%s: exit status %d, want %d and %q:\n%s", step.line, status, step.status, step.says, &said)
		}
		err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
			if content, _ := os.ReadFile(path); strings.Contains(path+string(content), password) { // a folder has none
				t.Errorf("%s: the password is in %s", step.line, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
