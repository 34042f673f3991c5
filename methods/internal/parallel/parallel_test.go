package parallel

import (
	"fmt"
	"regexp"
	"runtime"
	"sync"
	"testing"
)

func TestAPanicOnAnyCoreReachesTheCallerWithItsPlace(t *testing.T) {
	place := regexp.MustCompile(`^internal error at parallel/parallel_test.go:\d+: a bug$`)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	defer func() {
		if cause := recover(); !place.MatchString(fmt.Sprint(cause)) {
			t.Errorf("recovered %v", cause)
		}
	}()
	var started sync.WaitGroup
	started.Add(4)
	err := For(t.Context(), 4, 1, func(int, int) {
		started.Done()
		started.Wait() // so that each range is on a goroutine of its own
		panic("a bug")
	})
	t.Errorf("returned %v", err)
}
