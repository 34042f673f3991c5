package claims

import (
	"flowtopo/internal/table"
	"flowtopo/runner"
)

func sensitivity(runner.Results) ([]table.Table, []runner.Figure) { return nil, nil }
