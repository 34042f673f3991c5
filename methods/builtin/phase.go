package builtin

import "flowtopo/methods/phase"

func init() {
	plugins = append(plugins, entry("phase", phase.New, "a mean cycle fitted in the phase, with what stands out of the rest"))
}
