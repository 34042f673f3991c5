// Package parallel spreads a loop over all cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"flowtopo/internal/crash"
)

// For calls work on consecutive ranges of at most chunk indices that together cover 0 to n-1. The ranges do not
// depend on the number of cores, so neither does the result. It stops early if ctx ends. A panic
// in work goes on in the caller, who can recover from it, and keeps its place in the code.
func For(ctx context.Context, n, chunk int, work func(from, to int)) error {
	var next atomic.Int64
	var crashed atomic.Pointer[crash.Panic]
	drain := func() {
		defer func() {
			if cause := recover(); cause != nil {
				crashed.Store(new(crash.Locate(cause)))
			}
		}()
		for ctx.Err() == nil && crashed.Load() == nil {
			from := int(next.Add(int64(chunk))) - chunk
			if from >= n {
				return
			}
			work(from, min(from+chunk, n))
		}
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (n+chunk-1)/chunk) - 1 {
		workers.Go(drain)
	}
	drain()
	workers.Wait()
	if cause := crashed.Load(); cause != nil {
		panic(*cause)
	}
	return ctx.Err()
}
