package npy

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"flowtopo/datasets/internal/packed"
	"flowtopo/signal"
)

// Write writes the signal as an array of float64, with a row for each sample.
func Write(w io.Writer, x signal.Signal) error {
	const prelude, alignment = len(magic) + 4, 64
	header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': False, 'shape': (%d, %d), }", x.Len(), x.Dim())
	header += strings.Repeat(" ", alignment-1-(prelude+len(header))%alignment) + "\n"
	start := append(binary.LittleEndian.AppendUint16([]byte(magic+"\x01\x00"), uint16(len(header))), header...)
	return packed.WriteFloats(w, start, x.Values, 8)
}
