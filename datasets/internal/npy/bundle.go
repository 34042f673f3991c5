package npy

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"flowtopo/datasets/internal/arrays"
	"flowtopo/datasets/internal/packed"
)

// unreadable is an error for an array that is whole, but holds no signal.
type unreadable struct {
	error
	what string // for a list of what was left out
}

// Add puts the array in content into a bundle, or notes there why it cannot.
func Add(bundle *arrays.Bundle, name string, content []byte) error {
	r := bytes.NewReader(content)
	header, err := readHeader(r)
	if err != nil {
		return err
	}
	a, err := parseArray(header)
	if cause, ok := errors.AsType[unreadable](err); ok {
		if cause.what != "" {
			bundle.Skip(name, cause.what)
		}
		return nil
	} else if err != nil {
		return err
	}
	data := content[len(content)-r.Len():]
	if size := float64(a.rows) * float64(a.wide) * float64(a.size); size > float64(len(data)) {
		return fmt.Errorf("it is cut short: it holds %d of the %.0f bytes that its header promises", len(data), size)
	}
	for i, field := range a.fields {
		path := strings.Trim(name+"."+a.columns[i].Heading, ".")
		array := arrays.Packed(path, a.rows, a.wide, data, field, a.size, a.byColumn)
		if array.Unit = a.columns[i].Unit; field.Coding == packed.Bytes || field.Coding == packed.Runes {
			array.Number = nil
		}
		bundle.Add(array)
	}
	return nil
}
