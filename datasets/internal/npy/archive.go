package npy

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"flowtopo/datasets/internal/arrays"
	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

const suffix = ".npy"

// Archive is an .npz file: a zip archive of named arrays.
type Archive struct{}

// Matches reads the name of the archive's first member.
func (Archive) Matches(f *table.File) bool {
	const lengthAt, nameAt = 26, 30
	start := f.Start(nameAt)
	return len(start) == nameAt && f.Begins("PK\x03\x04") &&
		strings.HasSuffix(string(f.Start(nameAt+int(binary.LittleEndian.Uint16(start[lengthAt:])))), suffix)
}

// Open implements table.Format.
func (Archive) Open(f *table.File) (*table.Table, error) {
	content, err := f.Whole()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, fmt.Errorf("the NumPy archive is damaged or cut short: %w", err)
	}
	size, stored := 0.0, 0.0
	for _, member := range archive.File {
		size, stored = size+float64(member.UncompressedSize64), stored+float64(member.CompressedSize64)
	}
	if size > float64(limit.InMemoryBytes) {
		return nil, limit.SizeError("the unpacked archive", limit.InMemoryBytes)
	} else if stored > float64(content.Size()) {
		return nil, fmt.Errorf("the NumPy archive is damaged: its members claim %.0f bytes of %d", stored, content.Size())
	}
	var bundle arrays.Bundle
	for _, member := range archive.File {
		name, isArray := strings.CutSuffix(member.Name, suffix)
		if !isArray {
			continue
		}
		if name == "arr_0" && len(archive.File) == 1 { // what NumPy calls an array without a name
			name = ""
		}
		if err := addMember(&bundle, name, member); err != nil {
			return nil, fmt.Errorf("the array %s: %w", cell.Quote(member.Name), err)
		}
	}
	return bundle.Table("NumPy archive", f.Request)
}

func addMember(bundle *arrays.Bundle, name string, member *zip.File) error {
	r, err := member.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	content, err := io.ReadAll(r) // which checks the member's size and checksum
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return addArray(bundle, name, content)
}

// unreadable is an error for an array that is whole, but holds no signal.
type unreadable struct {
	error
	what string // for a list of what was left out
}

// addArray puts the array in content into a bundle, or notes there why it cannot.
func addArray(bundle *arrays.Bundle, name string, content []byte) error {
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
