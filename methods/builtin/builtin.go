// Package builtin is the registry of methods. A new method is one package and one line here.
package builtin

import (
	"flowtopo/methods"
	"flowtopo/param"
)

var plugins []param.Plugin[methods.Method]

// Registry returns every method, in the order in which listings show them.
func Registry() param.Registry[methods.Method] {
	return param.Registry[methods.Method]{Kind: "method", Plugins: plugins}
}
