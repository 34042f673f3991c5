package methods

import "context"

// Progress receives the number of units done so far in a stage of work. Calls may come from several goroutines.
type Progress func(stage string, done, total int)

type progressKey struct{}

// WithProgress returns a context under which methods report their long stages to report.
func WithProgress(ctx context.Context, report Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

// ReportProgress passes a method's progress to the receiver that ctx carries, if there is one.
func ReportProgress(ctx context.Context, stage string, done, total int) {
	if report, ok := ctx.Value(progressKey{}).(Progress); ok {
		report(stage, done, total)
	}
}
