// Package progress carries a receiver of progress in a context, for the packages that methods itself imports.
package progress

import "context"

type key struct{}

// With returns a context under which Report calls report.
func With(ctx context.Context, report func(stage string, done, total int)) context.Context {
	return context.WithValue(ctx, key{}, report)
}

// Report tells the receiver that ctx carries, if there is one, how far a stage has come.
func Report(ctx context.Context, stage string, done, total int) {
	if report, ok := ctx.Value(key{}).(func(stage string, done, total int)); ok {
		report(stage, done, total)
	}
}
