package builtin

import (
	"fmt"
	"slices"
	"sync"

	"flowtopo/methods"
	"flowtopo/param"
)

var registered struct {
	sync.Mutex
	plugins []param.Plugin[methods.Method]
}

// Register adds a method of another module to [Registry], and so to configs, experiments and every command. Call it
// at the start of the program. It refuses a name that is taken.
func Register(plugin param.Plugin[methods.Method]) error {
	registered.Lock()
	defer registered.Unlock()
	if plugin.Name == "" || plugin.New == nil {
		return fmt.Errorf("cannot register the method %q: it needs Name and New", plugin.Name)
	}
	isNamesake := func(other param.Plugin[methods.Method]) bool { return other.Name == plugin.Name }
	if slices.ContainsFunc(append(own(), registered.plugins...), isNamesake) {
		return fmt.Errorf("cannot register the method %q: the name is taken", plugin.Name)
	}
	registered.plugins = append(registered.plugins, plugin)
	return nil
}

// Registry returns every method, in the order in which listings show them.
func Registry() param.Registry[methods.Method] {
	registered.Lock()
	defer registered.Unlock()
	return param.Registry[methods.Method]{Kind: "method", Plugins: append(own(), registered.plugins...)}
}
