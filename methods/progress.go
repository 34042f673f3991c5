package methods

import (
	"context"

	"flowtopo/methods/internal/progress"
)

// Progress receives the number of units done so far in a stage of work. Calls may come from several goroutines.
type Progress func(stage string, done, total int)

// WithProgress returns a context under which methods report their long stages to report.
func WithProgress(ctx context.Context, report Progress) context.Context {
	return progress.With(ctx, report)
}

// ReportProgress passes a method's progress to the receiver that ctx carries, if there is one.
func ReportProgress(ctx context.Context, stage string, done, total int) {
	progress.Report(ctx, stage, done, total)
}
