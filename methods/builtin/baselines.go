package builtin

import (
	"flowtopo/methods"
	"flowtopo/methods/adaptiveaverage"
	"flowtopo/methods/movingaverage"
	"flowtopo/methods/none"
	"flowtopo/param"
)

func init() {
	plugins = append(plugins, []param.Plugin[methods.Method]{
		{Name: "none", Doc: "no filter at all", New: func() methods.Method { return none.New() }},
		{Name: "moving-average", Doc: "mean of a fixed window", New: func() methods.Method { return movingaverage.New() }},
		{Name: "adaptive-moving-average", Doc: "mean over half the local period",
			New: func() methods.Method { return adaptiveaverage.New() }},
	}...)
}
