// Package npz reads NumPy's archives of named arrays.
package npz

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"flowtopo/datasets/internal/arrays"
	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/npy"
	"flowtopo/datasets/internal/table"
)

const suffix = ".npy"

// Format is a zip archive of .npy files. It is not left to npyio/npz, for the reasons that package npy gives.
type Format struct{}

// Matches reads the name of the archive's first member.
func (Format) Matches(f *table.File) bool {
	const lengthAt, nameAt = 26, 30
	start := f.Start(nameAt)
	return len(start) == nameAt && f.Begins("PK\x03\x04") &&
		strings.HasSuffix(string(f.Start(nameAt+int(binary.LittleEndian.Uint16(start[lengthAt:])))), suffix)
}

// Open implements table.Format.
func (Format) Open(f *table.File) (*table.Table, error) {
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
		if err := add(&bundle, name, member); err != nil {
			return nil, fmt.Errorf("the array %s: %w", cell.Quote(member.Name), err)
		}
	}
	return bundle.Table("NumPy archive", f.Request)
}

func add(bundle *arrays.Bundle, name string, member *zip.File) error {
	r, err := member.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	content, err := io.ReadAll(r) // which checks the member's size and checksum
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return npy.Add(bundle, name, content)
}
