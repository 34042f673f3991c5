package cli

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"flowtopo/methods"
	"flowtopo/param"
	"flowtopo/signal"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"flowtopo": func() { Main() },
		"doomed": func() {
			Main(param.Plugin[methods.Method]{
				Name: "deadly", Doc: "kills its process", New: func() methods.Method { return deadly{} },
			})
		},
	})
}

// deadly ends its own process, as the kernel does for memory.
type deadly struct{}

func (deadly) Params() param.List { return nil }

func (deadly) Denoise(context.Context, signal.Signal) (methods.Denoised, error) {
	self, err := os.FindProcess(os.Getpid())
	if err == nil {
		err = self.Kill()
	}
	return methods.Denoised{}, err
}

// TestScripts runs the command as a user would. In a script, $REPO is the top of the module.
func TestScripts(t *testing.T) {
	repo, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			env.Setenv("FLOWTOPO_DATA", os.Getenv("FLOWTOPO_DATA"))
			return nil
		},
	})
}
