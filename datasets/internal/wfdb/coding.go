package wfdb

import (
	"encoding/binary"
	"errors"
	"io"
)

// coding is a format of signal(5): so many bytes hold so many samples.
type coding struct {
	bytes, samples int
	bits           int // of a sample, whose lowest value marks it as missing
	unpack         func(b []byte) [3]int32
}

// differences is the format that stores each sample's step from the one before.
const differences = 8

var little = binary.LittleEndian

func extend(value uint32, bits int) int32 { return int32(value<<(32-bits)) >> (32 - bits) }

var codings = map[int]coding{
	differences: {1, 1, 32, func(b []byte) [3]int32 { return [3]int32{int32(int8(b[0]))} }},

	16:  {2, 1, 16, func(b []byte) [3]int32 { return [3]int32{int32(int16(little.Uint16(b)))} }},
	24:  {3, 1, 24, func(b []byte) [3]int32 { return [3]int32{int32(little.Uint16(b)) | int32(int8(b[2]))<<16} }},
	32:  {4, 1, 32, func(b []byte) [3]int32 { return [3]int32{int32(little.Uint32(b))} }},
	61:  {2, 1, 16, func(b []byte) [3]int32 { return [3]int32{int32(int16(binary.BigEndian.Uint16(b)))} }},
	80:  {1, 1, 8, func(b []byte) [3]int32 { return [3]int32{int32(b[0]) - 1<<7} }},
	160: {2, 1, 16, func(b []byte) [3]int32 { return [3]int32{int32(little.Uint16(b)) - 1<<15} }},
	212: {3, 2, 12, func(b []byte) [3]int32 {
		return [3]int32{extend(uint32(little.Uint16(b)), 12), extend(uint32(b[1]>>4)<<8|uint32(b[2]), 12)}
	}},
	310: {4, 3, 10, func(b []byte) [3]int32 {
		low, high := uint32(little.Uint16(b)), uint32(little.Uint16(b[2:]))
		return [3]int32{extend(low>>1, 10), extend(high>>1, 10), extend(low>>11|high>>11<<5, 10)}
	}},
	311: {4, 3, 10, func(b []byte) [3]int32 {
		all := little.Uint32(b)
		return [3]int32{extend(all, 10), extend(all>>10, 10), extend(all>>20, 10)}
	}},

	// These are FLAC streams.
	508: {bits: 8}, 516: {bits: 16}, 524: {bits: 24},
}

func (c coding) isFLAC() bool { return c.unpack == nil }

// capacity returns how many samples so many bytes hold. The last group of samples may be partial.
func (c coding) capacity(bytes int64) int64 { return max(bytes, 0) * int64(c.samples) / int64(c.bytes) }

// reader returns a function that fills a frame with the next samples of r.
func (c coding) reader(r io.Reader) func(frame []int32) error {
	var group [3]int32
	used, bytes := c.samples, make([]byte, c.bytes)
	return func(frame []int32) error {
		for i := range frame {
			if used == c.samples {
				if n, err := io.ReadFull(r, bytes); errors.Is(err, io.ErrUnexpectedEOF) {
					clear(bytes[n:])
				} else if err != nil {
					return err
				}
				group, used = c.unpack(bytes), 0
			}
			frame[i], used = group[used], used+1
		}
		return nil
	}
}
