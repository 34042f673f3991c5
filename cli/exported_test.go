package cli

import (
	"fmt"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"flowtopo/internal/fixture"
)

// exportedNames describes every name that another module can use. None may lead to an internal type.
func exportedNames(t *testing.T) (lines []string) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: fixture.Root(t)}, "./...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load the packages: %v", err)
	}
	for _, p := range loaded {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describeObject("go "+p.PkgPath+" "+name, object)...)
			}
		}
	}
	for _, line := range lines {
		if strings.Contains(line, "/internal/") {
			t.Errorf("an internal type shows: %s", line)
		}
	}
	return lines
}

// describeObject gives a line to each part that can stay while others are added.
func describeObject(name string, object types.Object) []string {
	if constant, ok := object.(*types.Const); ok {
		return []string{fmt.Sprintf("%s const %s = %s", name, typeText(object.Type()), constant.Val())}
	}
	if _, ok := object.(*types.TypeName); !ok {
		return []string{name + " " + typeText(object.Type())}
	}
	lines := []string{name + " type " + typeText(object.Type().Underlying())}
	if fields, ok := object.Type().Underlying().(*types.Struct); ok {
		lines[0] = name + " type struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" "+typeText(field.Type()))
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, name+"."+method.Obj().Name()+" "+typeText(method.Type()))
		}
	}
	return lines
}

// typeText leaves out the names of parameters, on which no caller depends.
func typeText(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		text := "func(" + tupleText(t.Params()) + ")"
		if t.Variadic() {
			text = strings.TrimSuffix(text, ")") + "...)"
		}
		return strings.TrimSpace(text + " " + tupleText(t.Results()))
	case *types.Interface: // in one line, because another method would break those who implement it
		var methods []string
		for method := range t.Methods() {
			methods = append(methods, method.Name()+" "+typeText(method.Type()))
		}
		return "interface{" + strings.Join(methods, "; ") + "}"
	}
	return types.TypeString(t, nil)
}

func tupleText(tuple *types.Tuple) string {
	var parts []string
	for v := range tuple.Variables() {
		parts = append(parts, typeText(v.Type()))
	}
	return strings.Join(parts, ", ")
}
