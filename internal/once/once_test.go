package once

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

func TestAQuestionIsAskedOncePerScope(t *testing.T) {
	calls, refusal := 0, errors.New("refused")
	find := func() (string, error) { calls++; return "", refusal }
	ctx := new(Scope).In(t.Context())
	interrupted, interrupt := context.WithCancel(ctx)
	interrupt()
	_, _ = Do(interrupted, "q", find)
	var askers sync.WaitGroup
	for range 8 {
		askers.Go(func() {
			if _, err := Do(ctx, "q", find); !errors.Is(err, refusal) {
				t.Errorf("error %v", err)
			}
		})
	}
	if askers.Wait(); calls != 2 {
		t.Errorf("%d calls, want the interrupted one and one more", calls)
	}
}

func TestHashReadsOnlyAChangedFileAgain(t *testing.T) {
	var scope Scope
	path := filepath.Join(t.TempDir(), "x")
	for i, c := range []struct{ content, start string }{{"", "e3b0c442"}, {"abc", "ba7816bf"}} { // from FIPS 180-2
		if err := os.WriteFile(path, []byte(c.content), 0o666); err != nil {
			t.Fatal(err)
		}
		for range 3 {
			if sum, err := Hash(scope.In(t.Context()), path); err != nil || sum[:8] != c.start || len(scope.Facts()) != i+1 {
				t.Errorf("%q: hash %s, error %v, after %d readings", c.content, sum, err, len(scope.Facts()))
			}
		}
	}
}
